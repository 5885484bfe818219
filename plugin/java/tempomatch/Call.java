package tempomatch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;
import tempomatch.Worker.Message;

/** One call: hands it to a worker, and runs the worker's statements in the caller's transaction. */
final class Call {
    static final int POLL_MILLIS = 50;
    private static final int STOP_MILLIS = 500;
    private static final int EXPLAIN_MILLIS = 5000;
    private static final int BATCH_RECORDS = 1000;

    private final Transaction transaction;
    private final TerminationGuard guard;
    private final Log log;
    private Worker worker;
    private boolean finished;
    private Status refusal;

    Call(Transaction transaction, TerminationGuard guard, Log log) {
        this.transaction = transaction;
        this.guard = guard;
        this.log = log;
    }

    /** The rows, in batches of JSON. The worker is free again before the query uses the first. */
    List<String> answer(String procedure, Object argument) {
        byte[] request = Json.write(Arrays.asList(procedure, argument));
        Pool pool = Pool.shared();
        try {
            worker = pool.take(guard, log);
            try {
                worker.send("call", request);
                return serve();
            } finally {
                pool.giveBack(worker, finished);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new Failure("Neo4j interrupted the call.");
        }
    }

    private List<String> serve() throws InterruptedException {
        List<String> batches = new ArrayList<>();
        while (!finished) {
            Message message = next();
            switch (message.kind()) {
                case "run" -> run(Json.read(message.body()));
                case "note" -> log.info("tempomatch: %s", Json.<String>read(message.body()));
                case "rows" -> batches.add(message.body());
                case "done" -> finished = true;
                case "failed" -> throw failure(message);
                default -> throw new Failure("Unknown message from the worker. " + Settings.REINSTALL);
            }
        }
        return batches;
    }

    private Message next() throws InterruptedException {
        // A refusal terminates the transaction too, but the worker's account of it says more.
        Message message = refusal == null ? null : worker.receive(EXPLAIN_MILLIS);
        while (message == null) {
            checkTermination();
            message = worker.receive(POLL_MILLIS);
        }
        return message;
    }

    /** A worker that stops in time stays warm. Any other is killed. */
    private void checkTermination() throws InterruptedException {
        try {
            guard.check();
        } catch (RuntimeException terminated) {
            send("stop", null);
            long deadline = System.nanoTime() + MILLISECONDS.toNanos(STOP_MILLIS);
            while (!finished && System.nanoTime() < deadline) {
                Message message = worker.receive(POLL_MILLIS);
                finished = message != null && List.of("done", "failed").contains(message.kind());
            }
            throw terminated;
        }
    }

    private Failure failure(Message message) {
        finished = true;
        String text = Json.read(message.body());
        return refusal == null ? new Failure(text) : new Failure(text, refusal);
    }

    @SuppressWarnings("unchecked")
    private void run(List<Object> request) {
        try (Result result =
                transaction.execute((String) request.get(0), (Map<String, Object>) request.get(1))) {
            List<Map<String, Object>> batch = new ArrayList<>();
            while (result.hasNext()) {
                batch.add(result.next());
                if (batch.size() == BATCH_RECORDS) {
                    send("records", batch);
                    batch.clear();
                }
            }
            if (result.getQueryExecutionType().isExplained()) {
                batch.add(Map.of("operators", operators(result.getExecutionPlanDescription()).toList()));
            }
            send("result", batch);
        } catch (RuntimeException error) {
            refusal = Failure.statusOf(error);
            send("refused", List.of(refusal.code().serialize(), String.valueOf(error.getMessage())));
        }
    }

    private static Stream<String> operators(ExecutionPlanDescription plan) {
        return Stream.concat(
                Stream.of(plan.getName()), plan.getChildren().stream().flatMap(Call::operators));
    }

    private void send(String kind, Object body) {
        worker.send(kind, Json.write(body));
    }
}
