namespace CouplerBench.Rf.Input;

/// <summary>A file or a typed value cannot be used. The message has one line for each problem.</summary>
public sealed class InputException : Exception, IProblemSource
{
    internal InputException(Problem problem)
        : this([problem]) { }

    internal InputException(IReadOnlyList<Problem> problems)
        : base(string.Join('\n', problems))
    {
        All = problems;
    }

    /// <summary>Each problem, with its file and line where there is one.</summary>
    public IReadOnlyList<string> Problems => [.. All.Select(problem => problem.ToString())];

    Problem IProblemSource.Problem => Problem.Join("\n", All);

    internal IReadOnlyList<Problem> All { get; }

    internal static InputException At(string file, int line, Problem problem) =>
        new($"{Phrase.File(file)}:{line}: {problem}");
}
