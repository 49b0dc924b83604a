package dev.ridgelet.app.cli;

import picocli.CommandLine.Command;

@Command(
        description = "Print a completion script for bash or zsh.",
        footer = "%nTry it with: source <(ridgelet completion)")
final class CompletionCommand extends Subcommand {

    @Override
    void run() {
        out().print(picocli.AutoComplete.bash("ridgelet", spec.root().commandLine()));
    }
}
