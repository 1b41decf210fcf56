using CouplerBench.Cli.Shell;
using CouplerBench.Files.Json;
using CouplerBench.Operations.Setup;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Setup;

internal static class CheckCommand
{
    public static Verb Create() =>
        new Verb(
            "check",
            "Validate sequence, bench, kit and driver files",
            "sequences/dual-30db.yaml --bench bench.yaml",
            Run
        )
            .Operands("FILE", "The files, or folders of them", least: 1)
            .Value("part", "TEXT", "Only this part of a family; otherwise every row is tried")
            .Value("bench", "FILE", "Also say whether this bench can run each sequence and prove its limits")
            .Json();

    private static int Run(Invocation call)
    {
        var bench = call.Value("bench") is null ? null : call.Bench;
        var validator = new FileValidator(bench, call.Value("part"), call.Clock);
        int exit = ExitCode.Pass;
        foreach (string path in call.Operands("FILE").SelectMany(Wildcards.Expand).SelectMany(FilesOf))
        {
            call.Abort.ThrowIfCancellationRequested();
            IReadOnlyList<string> findings = [];
            IReadOnlyList<string> problems = [];
            try
            {
                findings = validator.Validate(path, call.Abort);
            }
            catch (InputException error)
            {
                (problems, exit) = (error.Problems, ExitCode.BadInput);
                call.Terminal.Problem(error.Message);
            }

            if (call.Json)
            {
                call.Terminal.ShowJson(json =>
                {
                    json.WriteString("file", path);
                    json.Texts("problems", problems);
                    json.Texts("findings", findings);
                });
            }
            else if (problems.Count == 0)
            {
                call.Terminal.Result($"{path}: {string.Join("\n  ", findings)}");
            }
        }

        return exit;
    }

    private static IEnumerable<string> FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var found = Directory
            .GetFiles(path, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".yaml" or ".yml")
            .Order(StringComparer.Ordinal)
            .ToList();
        if (found.Count == 0)
        {
            throw new InputException($"{path}: this folder holds no YAML file.");
        }

        return found;
    }
}
