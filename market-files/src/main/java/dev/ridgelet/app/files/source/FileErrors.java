package dev.ridgelet.app.files.source;

import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Failures of the file system, as bad input. */
public final class FileErrors {
    private FileErrors() {}

    /** The failure to read or write a path, in a user's words. */
    public static BadInputException of(Object path, IOException cause) {
        String reason = cause instanceof NoSuchFileException
                ? "no such file or folder"
                : cause instanceof AccessDeniedException
                        ? "permission denied"
                        : cause instanceof FileAlreadyExistsException
                                ? "a file is in the way of the folder"
                                : cause instanceof FileSystemException failure
                                        ? failure.getReason()
                                        : cause.getMessage();
        return new BadInputException(path + ": " + reason);
    }
}
