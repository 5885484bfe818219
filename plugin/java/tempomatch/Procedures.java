package tempomatch;

import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The procedures' signatures. tempomatch/relay/calls.py has their bodies. */
public class Procedures {
    @Context public Transaction transaction;
    @Context public TerminationGuard guard;
    @Context public Log log;
    @Context public SecurityContext security;

    @Procedure(name = "tempomatch.matching.stream", mode = Mode.READ)
    @Description("Finds the most pairings in which nobody is booked twice, and yields a row for "
            + "each. Example: {relationshipType: 'EMAILED', timeProperty: 'at', resolution: "
            + "duration('P1D'), gamma: 2}. Give gamma (slots worked together), delta (slots "
            + "between starts) or both.")
    public Stream<Rows.Candidate> matchingStream(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.stream", configuration, Rows.Candidate.class);
    }

    @Procedure(name = "tempomatch.matching.stats", mode = Mode.READ)
    @Description("Solves as tempomatch.matching.stream does, and yields one row: the number of "
            + "pairings, a proved upper bound, the gap between them, and notes on how the "
            + "graph was read.")
    public Stream<Rows.MatchingStats> matchingStats(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.stats", configuration, Rows.MatchingStats.class);
    }

    @Procedure(name = "tempomatch.matching.write", mode = Mode.WRITE)
    @Description("Solves as tempomatch.matching.stream does, and writes the pairings as "
            + "relationships. The key run names them, and replaces any run so named. The key "
            + "writeRelationshipType is MATCHED by default.")
    public Stream<Rows.MatchingWrite> matchingWrite(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.write", configuration, Rows.MatchingWrite.class);
    }

    @Procedure(name = "tempomatch.matching.unpaired", mode = Mode.READ)
    @Description("Solves as tempomatch.matching.stream does, and yields each vertex that is left "
            + "without a pairing, with the reason in words.")
    public Stream<Rows.Unpaired> matchingUnpaired(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.unpaired", configuration, Rows.Unpaired.class);
    }

    @Procedure(name = "tempomatch.matching.unmet", mode = Mode.READ)
    @Description("Solves as tempomatch.matching.stream does, and yields each request that is left "
            + "without a pairing, with the reason in words.")
    public Stream<Rows.Unmet> matchingUnmet(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.unmet", configuration, Rows.Unmet.class);
    }

    @Procedure(name = "tempomatch.matching.estimate", mode = Mode.READ)
    @Description("Counts the timed edges, candidates and conflicts of a matching's "
            + "configuration, and estimates the memory that it takes outside Neo4j's heap, "
            + "without solving.")
    public Stream<Rows.Estimate> matchingEstimate(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("matching.estimate", configuration, Rows.Estimate.class);
    }

    @Procedure(name = "tempomatch.gammaEdges.stream", mode = Mode.READ)
    @Description("Yields every candidate: a pair that is linked in each of gamma slots in a row. "
            + "Takes the graph and time keys of tempomatch.matching.stream.")
    public Stream<Rows.Candidate> gammaEdgesStream(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("gammaEdges.stream", configuration, Rows.Candidate.class);
    }

    @Procedure(name = "tempomatch.lineGraph.stream", mode = Mode.READ)
    @Description("Yields every candidate with its number, and the numbers of the candidates that "
            + "it conflicts with. Refuses more than maxConflicts conflicts.")
    public Stream<Rows.LineGraphNode> lineGraphStream(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("lineGraph.stream", configuration, Rows.LineGraphNode.class);
    }

    @Procedure(name = "tempomatch.lineGraph.stats", mode = Mode.READ)
    @Description("Counts the candidates and the conflicts between them, without building the "
            + "line graph.")
    public Stream<Rows.LineGraphStats> lineGraphStats(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("lineGraph.stats", configuration, Rows.LineGraphStats.class);
    }

    @Procedure(name = "tempomatch.lineGraph.write", mode = Mode.WRITE)
    @Description("Writes a node for each candidate and a relationship for each conflict. The key "
            + "run names them, and replaces any run so named.")
    public Stream<Rows.LineGraphWrite> lineGraphWrite(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("lineGraph.write", configuration, Rows.LineGraphWrite.class);
    }

    @Procedure(name = "tempomatch.kernel.stream", mode = Mode.READ)
    @Description("Yields the timed edges of a smaller stream that has a matching of size k "
            + "exactly when the whole stream has one.")
    public Stream<Rows.TimedEdge> kernelStream(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("kernel.stream", configuration, Rows.TimedEdge.class);
    }

    @Procedure(name = "tempomatch.kernel.stats", mode = Mode.READ)
    @Description("Says whether there is a matching of size k (yes, no, or reduced if the kernel "
            + "has yet to be solved), and how small the kernel is.")
    public Stream<Rows.KernelStats> kernelStats(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("kernel.stats", configuration, Rows.KernelStats.class);
    }

    @Procedure(name = "tempomatch.sweep.stream", mode = Mode.READ)
    @Description("Solves once for each combination of gamma, delta and resolution, which may be "
            + "lists, and yields a row for each. Example: {relationshipType: 'EMAILED', "
            + "gamma: range(2, 5)}.")
    public Stream<Rows.SweepCell> sweepStream(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("sweep.stream", configuration, Rows.SweepCell.class);
    }

    @Procedure(name = "tempomatch.runs.list", mode = Mode.READ)
    @Description("Lists the runs that have been written, with their figures and configuration.")
    public Stream<Rows.Run> runsList() {
        return relay("runs.list", null, Rows.Run.class);
    }

    @Procedure(name = "tempomatch.runs.stream", mode = Mode.READ)
    @Description("Yields the pairings of a run in time order, whatever its relationship type. "
            + "Takes its name: 'weekly', or {run: 'weekly'}.")
    public Stream<Rows.Candidate> runsStream(@Name("run") Object run) {
        return relay("runs.stream", run, Rows.Candidate.class);
    }

    @Procedure(name = "tempomatch.runs.verify", mode = Mode.READ)
    @Description("Checks that a run is whole, and is a matching of the graph as it is now under "
            + "the run's own rules. Takes its name: 'weekly', or {run: 'weekly'}.")
    public Stream<Rows.Verdict> runsVerify(@Name("run") Object run) {
        return relay("runs.verify", run, Rows.Verdict.class);
    }

    @Procedure(name = "tempomatch.runs.drop", mode = Mode.WRITE)
    @Description("Deletes a run and what it wrote, and nothing else. Takes its name: 'weekly', "
            + "or {run: 'weekly'}.")
    public Stream<Rows.DroppedRun> runsDrop(@Name("run") Object run) {
        return relay("runs.drop", run, Rows.DroppedRun.class);
    }

    @Procedure(name = "tempomatch.inspect", mode = Mode.READ)
    @Description("Yields a row for each relationship type that could be matched: its times, a "
            + "resolution that suits them, and a call to try.")
    public Stream<Rows.Inspection> inspect(
            @Name(value = "configuration", defaultValue = "{}") Map<String, Object> configuration) {
        return relay("inspect", configuration, Rows.Inspection.class);
    }

    @Procedure(name = "tempomatch.listProgress", mode = Mode.READ)
    @Description("Lists your own calls that are under way, with the best value and bound so far. "
            + "The key jobId names a call, and the argument keeps only that one.")
    public Stream<Rows.Progress> listProgress(
            @Name(value = "jobId", defaultValue = "") String jobId) {
        RowReader<Rows.Progress> reader = new RowReader<>(Rows.Progress.class, transaction);
        return Job.of(user(), jobId).map(job -> reader.row(job.figures()::get));
    }

    @Procedure(name = "tempomatch.version", mode = Mode.READ)
    @Description("Yields the version of the tempomatch package that answers these procedures.")
    public Stream<Rows.Version> version() {
        return relay("version", null, Rows.Version.class);
    }

    private <T extends Record> Stream<T> relay(String procedure, Object argument, Class<T> row) {
        RowReader<T> reader = new RowReader<>(row, transaction);
        Job job = new Job(user(), procedure, argument);
        return new Call(job, new Statements(transaction), guard, log)
                .answer(Values.ofArgument(argument))
                .flatMap(reader::read);
    }

    private String user() {
        return security.subject().executingUser();
    }
}
