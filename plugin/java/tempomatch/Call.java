package tempomatch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;
import tempomatch.Worker.Message;

/** One call: hands it to a worker, and takes the answer from it as the caller's query reads it. */
final class Call {
    static final int POLL_MILLIS = 50;
    private static final int STOP_MILLIS = 500;
    private static final int CLOSE_MILLIS = 3000;
    private static final int EXPLAIN_MILLIS = 5000;
    private static final int STALLED_MILLIS = 500;

    private final Pool pool = Pool.shared();
    private final Job job;
    private final Statements statements;
    private final TerminationGuard guard;
    private final Log log;
    /** Guards the fields below against another call, which may come for the worker. */
    private final ReentrantLock lock = new ReentrantLock();
    private Worker worker;
    private long lastRead;
    private Spool spool;
    private Failure spoolFailure;

    Call(Job job, Statements statements, TerminationGuard guard, Log log) {
        this.job = job;
        this.statements = statements;
        this.guard = guard;
        this.log = log;
    }

    /**
     * The rows, in batches of JSON. The work is done when this returns. Neo4j closes the stream
     * when its query ends, as it does at a LIMIT.
     */
    Stream<String> answer(Object argument) {
        job.begin();
        try {
            worker = pool.take(guard, log);
            job.status = "running";
            worker.send("call", Arrays.asList(job.procedure, argument));
            return Stream.iterate(read(), Objects::nonNull, batch -> read()).onClose(this::close);
        } catch (InterruptedException interrupted) {
            job.end();
            throw Failure.interrupted();
        } catch (RuntimeException | Error error) {
            close();
            throw error;
        }
    }

    /**
     * Frees the worker of a stream that nobody is reading, for a call that waits with this guard.
     * The reader may be a slow client, or the very query that is waiting.
     */
    boolean spoolIfStalled(TerminationGuard waiting) {
        if (!lock.tryLock()) {
            return false;
        }
        try {
            if (worker == null || System.nanoTime() - lastRead < MILLISECONDS.toNanos(STALLED_MILLIS)) {
                return false;
            }
            spool = spool == null ? new Spool() : spool;
            while (worker != null) {
                waiting.check();
                spool.add(receive(() -> {}));
            }
        } catch (IOException error) {
            abandon(Failure.ofSpool(error));
        } catch (Failure failure) {
            abandon(failure);
        } finally {
            lock.unlock();
        }
        return true;
    }

    private void abandon(Failure failure) {
        spoolFailure = failure;
        stop(CLOSE_MILLIS);
    }

    /** The next batch, or null after the last. */
    private String read() {
        lock.lock();
        try {
            if (spoolFailure != null) {
                throw spoolFailure;
            }
            String batch = spool == null ? null : spool.next();
            if (batch == null) {
                closeSpool();
                batch = worker == null ? null : receive(this::checkTermination);
            }
            lastRead = System.nanoTime();
            return batch;
        } catch (IOException error) {
            throw Failure.ofSpool(error);
        } finally {
            lock.unlock();
        }
    }

    /** Serves the worker up to its next batch, and gives it back if that is the last. */
    private String receive(Runnable check) {
        while (true) {
            Message message = next(check);
            switch (message.kind()) {
                case "run", "plan" -> statements.serve(message, worker);
                case "note" -> log.info("tempomatch: %s", Json.<String>read(message.body()));
                case "progress" -> job.progress = Json.read(message.body());
                case "rows" -> {
                    job.status = "streaming";
                    pool.markStreaming(this);
                    worker.send("more", null);
                    return message.body();
                }
                case "done" -> {
                    release(true);
                    return message.body();
                }
                case "failed" -> {
                    release(true);
                    throw new Failure(Json.read(message.body()), statements.refusal());
                }
                default -> throw new Failure("Unknown message from the worker. " + Settings.REINSTALL);
            }
        }
    }

    private Message next(Runnable check) {
        try {
            // A refusal terminates the transaction too, but the worker's account of it says more.
            Message message = statements.refusal() == null ? null : worker.receive(EXPLAIN_MILLIS);
            while (message == null) {
                check.run();
                message = worker.receive(POLL_MILLIS);
            }
            return message;
        } catch (InterruptedException interrupted) {
            release(false);
            throw Failure.interrupted();
        } catch (Failure ended) {
            release(false);
            throw ended;
        }
    }

    private void checkTermination() {
        try {
            guard.check();
        } catch (RuntimeException terminated) {
            stop(STOP_MILLIS);
            throw terminated;
        }
    }

    private void close() {
        lock.lock();
        try {
            job.end();
            stop(CLOSE_MILLIS);
            closeSpool();
        } catch (IOException error) {
            log.warn("tempomatch: cannot close a temporary file", error);
        } finally {
            lock.unlock();
        }
    }

    private void closeSpool() throws IOException {
        if (spool != null) {
            spool.close();
            spool = null;
        }
    }

    /** A worker that stops in time stays warm. Any other is killed. */
    private void stop(int millis) {
        if (worker == null) {
            return;
        }
        boolean finished = false;
        try {
            worker.send("stop", null);
            long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
            while (!finished && System.nanoTime() < deadline) {
                Message message = worker.receive(POLL_MILLIS);
                finished = message != null && List.of("done", "failed").contains(message.kind());
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (Failure ended) {
            // It has stopped for good, and the query wants nothing more of it.
        } finally {
            release(finished);
        }
    }

    private void release(boolean finished) {
        if (worker != null) {
            job.end();
            pool.giveBack(this, worker, finished);
            worker = null;
        }
    }
}
