package tempomatch;

import java.lang.reflect.Proxy;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/**
 * Makes the writers of one run take turns.
 *
 * <p>A new run has no node to lock, and a procedure can neither commit one nor create a constraint.
 * Neo4j locks ids, whether or not a node has them, so a run's name stands for an id that no store
 * reaches. That lock ends with the transaction, and deadlock detection knows of it.
 */
public class Turns {
    private static final long BEYOND_EVERY_NODE = 1L << 62;

    @Context public Transaction transaction;

    @Procedure(name = "tempomatch.runs.lock", mode = Mode.WRITE)
    @Description("Waits until no other transaction is writing the run of this name, and keeps "
            + "others from doing so until this one ends. Every writer of a run calls it.")
    public void lock(@Name("name") String name) {
        long id = BEYOND_EVERY_NODE + Integer.toUnsignedLong(name.hashCode());
        Object node = Proxy.newProxyInstance(
                Node.class.getClassLoader(), new Class<?>[] {Node.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("getId")) {
                        return id;
                    }
                    throw new UnsupportedOperationException("The lock of a run is only an id.");
                });
        transaction.acquireWriteLock((Node) node);
    }
}
