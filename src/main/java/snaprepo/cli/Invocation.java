package snaprepo.cli;

import java.io.InputStream;
import java.io.OutputStream;
import snaprepo.core.Environment;

/** The environment and the streams that one run of a command may use. */
record Invocation(Environment env, InputStream in, OutputStream out, Console console) {}
