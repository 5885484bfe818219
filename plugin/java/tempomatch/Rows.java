package tempomatch;

import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Node;

/** What the procedures yield. A time is an Object, because it has the type of the graph's own. */
public final class Rows {
    private Rows() {}

    public record Candidate(
            Node source, Node target, Object start, Object end, long slot, Double weight,
            Object request) {}

    public record MatchingStats(
            long size, long upperBound, double gap, String status, String algorithm,
            long vertices, long timedEdges, long candidates, long preProcessingMillis,
            long computeMillis, Map<String, Object> configuration, List<String> notes,
            double totalWeight, double weightBound, Map<String, Object> measures) {}

    public record MatchingWrite(
            long size, long upperBound, double gap, String status, String algorithm,
            long vertices, long timedEdges, long candidates, long preProcessingMillis,
            long computeMillis, String run, long relationshipsWritten, long writeMillis,
            Map<String, Object> configuration, List<String> notes, double totalWeight,
            double weightBound, Map<String, Object> measures, long relationshipsDeleted) {}

    public record Unpaired(Node vertex, long candidates, String reason) {}

    public record Unmet(Object request, Node source, Node target, long candidates, String reason) {}

    public record Estimate(
            long vertices, long timedEdges, long candidates, Long conflicts, long bytesMin,
            long bytesMax, String requiredMemory, Map<String, Object> configuration,
            List<String> notes) {}

    public record LineGraphNode(
            long candidate, Node source, Node target, Object start, Object end, long slot,
            List<Long> conflicts) {}

    public record LineGraphStats(
            long vertices, long timedEdges, long candidates, long conflicts,
            long preProcessingMillis, long computeMillis, Map<String, Object> configuration,
            List<String> notes) {}

    public record LineGraphWrite(
            long vertices, long timedEdges, long candidates, long conflicts,
            long preProcessingMillis, String run, long nodesWritten,
            long relationshipsWritten, long writeMillis, Map<String, Object> configuration,
            List<String> notes, long relationshipsDeleted) {}

    public record TimedEdge(Node source, Node target, Object time) {}

    public record KernelStats(
            String answer, long k, long greedySize, long vertices, long timedEdges,
            long candidates, long kernelTimedEdges, long kernelCandidates,
            long preProcessingMillis, long computeMillis, Map<String, Object> configuration,
            List<String> notes) {}

    public record SweepCell(
            Object resolution, Long gamma, long delta, long timedEdges, long candidates,
            long greedy, long size, long upperBound, String status, Double kernelRatio,
            Double kernelEdgeRatio, double totalWeight, double weightBound) {}

    public record Run(
            String name, String kind, Long size, Long upperBound, Double gap, String status,
            String algorithm, List<String> relationshipTypes, Object createdAt,
            Map<String, Object> configuration, Double totalWeight, Double weightBound) {}

    public record Verdict(String name, boolean valid, Long size, String violation) {}

    public record DroppedRun(String name, long relationshipsDeleted) {}

    public record Inspection(
            String relationshipType, List<String> labels, String key, String timeProperty,
            List<String> otherTimeProperties, Boolean indexed, long rows, Long vertices,
            String timeKind, Boolean intervals, Object first, Object last, Object step,
            Object resolution, Map<String, Object> configuration, String call,
            List<String> notes) {}

    public record Progress(
            String jobId, String procedure, String status, long elapsedMillis, Long size,
            Long upperBound, Double totalWeight, Double weightBound) {}

    public record Version(String version) {}
}
