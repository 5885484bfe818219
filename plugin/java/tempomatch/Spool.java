package tempomatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;

/** Batches that wait for their reader in a private temporary file, outside the heap. */
final class Spool {
    private final SeekableByteChannel file;
    private BufferedReader reader;

    Spool() throws IOException {
        file = Files.newByteChannel(Files.createTempFile("tempomatch", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
    }

    void add(String batch) throws IOException {
        Channels.newOutputStream(file).write((batch + "\n").getBytes(UTF_8));
    }

    /** The oldest batch, or null if none is left. Nothing can be added after this. */
    String next() throws IOException {
        if (reader == null) {
            reader = new BufferedReader(Channels.newReader(file.position(0), UTF_8));
        }
        return reader.readLine();
    }

    void close() throws IOException {
        file.close();
    }
}
