package snaprepo.cli;

import java.io.InputStream;
import java.io.OutputStream;
import snaprepo.core.Environment;

/** What a command has of the outside world. */
record Invocation(Environment env, InputStream in, OutputStream out, Console console) {}
