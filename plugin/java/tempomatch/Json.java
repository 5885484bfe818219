package tempomatch;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.function.Function;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.spatial.Point;

/** JSON for the pipes. A time or a duration that {@link Values} has not tagged is ISO text. */
final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_LONG_FOR_INTS)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .addModule(new SimpleModule()
                    .addSerializer(ZonedDateTime.class, as(time -> time.toOffsetDateTime().toString()))
                    .addSerializer(Temporal.class, as(Object::toString))
                    .addSerializer(TemporalAmount.class, as(Object::toString))
                    .addSerializer(Entity.class, refused("A node or relationship"))
                    .addSerializer(Path.class, refused("A path"))
                    .addSerializer(Point.class, refused("A point")))
            .build();

    private Json() {}

    static byte[] write(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException error) {
            throw new Failure(error.getOriginalMessage());
        }
    }

    @SuppressWarnings("unchecked")
    static <T> T read(String text) {
        try {
            return (T) MAPPER.readValue(text, Object.class);
        } catch (JsonProcessingException error) {
            throw new Failure("The Python worker's answer is not JSON: " + error.getOriginalMessage());
        }
    }

    private static <T> JsonSerializer<T> refused(String what) {
        return as(value -> {
            throw Failure.noValue(what, value);
        });
    }

    private static <T> JsonSerializer<T> as(Function<T, String> text) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator output, SerializerProvider provider)
                    throws IOException {
                output.writeString(text.apply(value));
            }
        };
    }
}
