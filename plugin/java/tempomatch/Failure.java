package tempomatch;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.neo4j.kernel.api.exceptions.Status;

/** A message for the caller. Neo4j passes on an exception that has a status just as it is. */
final class Failure extends RuntimeException implements Status.HasStatus {
    private static final long serialVersionUID = 1;
    private static final boolean IS_FORMATTED = isFormatted();

    private final transient Status status;

    Failure(String message) {
        this(message, null);
    }

    Failure(String message, Status status) {
        super(message);
        this.status = status == null ? Status.Procedure.ProcedureCallFailed : status;
    }

    static Failure interrupted() {
        Thread.currentThread().interrupt();
        return new Failure("Neo4j interrupted the call.");
    }

    static Failure ofSpool(IOException error) {
        return new Failure("Another call needed this one's worker, and the rows that were left do not fit "
                + "in Java's temporary folder (" + error.getMessage() + "). Make room there, or read sooner.");
    }

    static Failure noValue(String what, Object value) {
        return new Failure(what + " is no value for tempomatch: " + value
                + ". Give text, numbers, times or durations.");
    }

    /** The status of a refusal by Neo4j, which tells a driver whether to try again. */
    static Status statusOf(Throwable refusal) {
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            if (cause instanceof Status.HasStatus known) {
                return known.status();
            }
        }
        return Status.Procedure.ProcedureCallFailed;
    }

    @Override
    public String getMessage() {
        return IS_FORMATTED ? super.getMessage().replace("%", "%%") : super.getMessage();
    }

    @Override
    public Status status() {
        return status;
    }

    /**
     * Neo4j 5.26 uses a procedure's message as a format string, and 2026.10 does not. Rather than
     * guess at the releases between, this tries the server's own method. Until it has answered,
     * IS_FORMATTED is false, so the trial's message is not escaped.
     */
    private static boolean isFormatted() {
        try {
            for (Method method : Class.forName("org.neo4j.procedure.impl.ProcedureCompilation").getMethods()) {
                if (method.getName().equals("rethrowProcedureException")) {
                    Object[] arguments = new Object[method.getParameterCount()];
                    Arrays.fill(arguments, "trial");
                    arguments[0] = new Failure("%%");
                    return !((Throwable) method.invoke(null, arguments)).getMessage().contains("%%");
                }
            }
        } catch (ReflectiveOperationException | RuntimeException changed) {
            // Only a later release can differ.
        }
        return false;
    }
}
