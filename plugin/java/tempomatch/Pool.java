package tempomatch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Deque;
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
    private final ThreadLocal<Boolean> holding = ThreadLocal.withInitial(() -> false);

    static synchronized Pool shared() {
        if (shared == null) {
            shared = new Pool();
        }
        return shared;
    }

    Worker take(TerminationGuard guard, Log log) throws InterruptedException {
        if (holding.get()) { // Calls that each hold a worker and wait for a second could wait for ever.
            throw new Failure("The query of a tempomatch procedure cannot call another one.");
        }
        awaitPlace(guard);
        try {
            Worker worker = idle.poll();
            while (worker != null && !worker.isAlive()) {
                worker = idle.poll();
            }
            worker = worker == null ? new Worker(settings, log) : worker;
            holding.set(true);
            return worker;
        } catch (RuntimeException | Error error) {
            places.release();
            throw error;
        }
    }

    /** A worker that has not ended its call would answer the next one wrongly, so it is killed. */
    void giveBack(Worker worker, boolean finished) {
        holding.remove();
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
            if (System.nanoTime() - began > SECONDS.toNanos(settings.waitSeconds())) {
                throw new Failure("All %d workers stayed busy for %d s. Try again, or raise workers in %s."
                        .formatted(settings.workers(), settings.waitSeconds(), settings.file()));
            }
        }
    }
}
