package tempomatch;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Fills the records of {@link Rows} from the worker's columns, which have the same names. */
final class RowReader<T extends Record> {
    private final Transaction transaction;
    private final RecordComponent[] columns;
    private final Constructor<?> constructor;
    private final Class<T> type;

    RowReader(Class<T> type, Transaction transaction) {
        this.type = type;
        this.transaction = transaction;
        columns = type.getRecordComponents();
        constructor = type.getConstructors()[0];
    }

    Stream<T> read(String json) {
        Map<String, List<Object>> batch = Json.read(json);
        if (batch.isEmpty()) {
            return Stream.empty();
        }
        for (RecordComponent column : columns) {
            if (!batch.containsKey(column.getName())) {
                throw new Failure("The worker sent no " + column.getName() + ". " + Settings.REINSTALL);
            }
        }
        return IntStream.range(0, batch.get(columns[0].getName()).size())
                .mapToObj(row -> row(name -> batch.get(name).get(row)));
    }

    T row(Function<String, Object> sent) {
        Object[] values = new Object[columns.length];
        for (int index = 0; index < values.length; index++) {
            values[index] = value(columns[index].getType(), sent.apply(columns[index].getName()));
        }
        try {
            return type.cast(constructor.newInstance(values));
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }

    private Object value(Class<?> declared, Object sent) {
        if (declared == Node.class && sent instanceof String elementId) {
            return Values.node(elementId, transaction);
        }
        if (declared == Double.class && sent instanceof Long whole) {
            return whole.doubleValue();
        }
        // A stored configuration may name a node that has been deleted since.
        return Values.decode(sent, elementId -> Values.nodeOrNull(elementId, transaction));
    }
}
