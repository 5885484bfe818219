package tempomatch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;

/** A bounded number of workers, started on demand and kept warm. Each serves one call at a time. */
final class Pool {
    private static Pool shared;

    private final Settings settings = Settings.read();
    private final Semaphore places = new Semaphore(settings.workers(), true);
    private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();
    private final Set<Call> streaming = ConcurrentHashMap.newKeySet();

    static synchronized Pool shared() {
        if (shared == null) {
            shared = new Pool();
        }
        return shared;
    }

    Worker take(TerminationGuard guard, Log log) throws InterruptedException {
        awaitPlace(guard);
        try {
            Worker worker = idle.poll();
            while (worker != null && !worker.isAlive()) {
                worker = idle.poll();
            }
            return worker == null ? new Worker(settings, log) : worker;
        } catch (RuntimeException | Error error) {
            places.release();
            throw error;
        }
    }

    /** From now on the call keeps its worker only while its rows are read, or nobody waits. */
    void markStreaming(Call call) {
        streaming.add(call);
    }

    /** A worker that has not ended its call would answer the next one wrongly, so it is killed. */
    void giveBack(Call call, Worker worker, boolean finished) {
        streaming.remove(call);
        try {
            if (finished) {
                idle.push(worker);
            } else {
                worker.kill();
            }
        } finally {
            places.release();
        }
    }

    /** The wait has an end because the busy workers may be waiting for this caller's locks. */
    private void awaitPlace(TerminationGuard guard) throws InterruptedException {
        long began = System.nanoTime();
        while (!places.tryAcquire(Call.POLL_MILLIS, MILLISECONDS)) {
            guard.check();
            if (streaming.stream().anyMatch(call -> call.spoolIfStalled(guard))) {
                continue;
            }
            if (System.nanoTime() - began > SECONDS.toNanos(settings.waitSeconds())) {
                throw new Failure("All %d workers stayed busy for %d s. Try again, or raise workers in %s."
                        .formatted(settings.workers(), settings.waitSeconds(), settings.file()));
            }
        }
    }
}
