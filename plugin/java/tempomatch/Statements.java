package tempomatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.exceptions.Status;
import tempomatch.Worker.Message;

/** Runs a worker's statements in the caller's transaction. */
final class Statements {
    private static final int BATCH_RECORDS = 1000;
    private static final ThreadLocal<Boolean> RUNNING = ThreadLocal.withInitial(() -> false);

    private final Transaction transaction;
    private Status refusal;

    Statements(Transaction transaction) {
        if (RUNNING.get()) { // Calls that each hold a worker and wait for a second could wait for ever.
            throw new Failure("The query of a tempomatch procedure cannot call another one.");
        }
        this.transaction = transaction;
    }

    /** The status with which Neo4j refused a statement, or null if it has not. */
    Status refusal() {
        return refusal;
    }

    /** Answers a `run` or a `plan`. */
    @SuppressWarnings("unchecked")
    void serve(Message message, Worker worker) {
        List<Object> request = Json.read(message.body());
        boolean onlyPlan = message.kind().equals("plan");
        RUNNING.set(true);
        try (Result result = transaction.execute(
                (onlyPlan ? "EXPLAIN " : "") + request.get(0),
                (Map<String, Object>) Values.decode(request.get(1), id -> Values.node(id, transaction)))) {
            worker.send("result", onlyPlan ? statuses(result) : lastRecords(result, worker));
        } catch (RuntimeException error) {
            refusal = Failure.statusOf(error);
            worker.send("refused", List.of(refusal.code().serialize(), String.valueOf(error.getMessage())));
        } finally {
            RUNNING.remove();
        }
    }

    /** Sends the full batches, and returns the rest. */
    private static List<Object> lastRecords(Result result, Worker worker) {
        List<Object> batch = new ArrayList<>();
        while (result.hasNext()) {
            batch.add(result.next());
            if (batch.size() == BATCH_RECORDS) {
                worker.send("records", batch);
                batch.clear();
            }
        }
        if (result.getQueryExecutionType().isExplained()) {
            batch.add(Map.of("operators", operators(result.getExecutionPlanDescription()).toList()));
        }
        return batch;
    }

    private static List<Object> statuses(Result result) {
        List<Object> statuses = new ArrayList<>();
        result.getGqlStatusObjects()
                .forEach(status -> statuses.add(List.of(status.gqlStatus(), status.statusDescription())));
        return statuses;
    }

    private static Stream<String> operators(ExecutionPlanDescription plan) {
        return Stream.concat(
                Stream.of(plan.getName()), plan.getChildren().stream().flatMap(Statements::operators));
    }
}
