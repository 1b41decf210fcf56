using CouplerBench.Cli.Shell;
using CouplerBench.Files.Json;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Releases;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Setup;

internal static class ReleaseCommand
{
    public static Verb Create() =>
        new Verb(
            "release",
            "Release a sequence's revision for use",
            "sequences/dual-30db.yaml --reason \"First issue\"",
            Run
        )
            .Operand("SEQUENCE", "The sequence file")
            .Value("reason", "TEXT", "Why it is released", required: true)
            .Author()
            .Json();

    private static int Run(Invocation call)
    {
        var releaser = new SequenceReleaser(SequenceFile.ReadText(call.Operand("SEQUENCE")!));
        foreach (var release in releaser.Release(call.Value("reason")!, call.Author, call.Clock))
        {
            string text =
                $"Revision {release.Revision} of {release.Name} {(releaser.IsReleased ? "was already" : "is")} "
                    + $"released, "
                + $"by {release.By} at {Formats.Local(release.Time)}: {release.Reason}";
            call.Show(() => new ReleaseJson(release), () => [new Paragraph(text)]);
        }

        return ExitCode.Pass;
    }
}
