namespace CouplerBench.Rf.Input;

/// <summary>A file or a typed value cannot be used. The message has one line for each problem.</summary>
public sealed class InputException : Exception
{
    internal InputException(string problem)
        : this([problem]) { }

    internal InputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems))
    {
        Problems = problems;
    }

    /// <summary>Each problem, with its file and line where there is one.</summary>
    public IReadOnlyList<string> Problems { get; }

    internal static InputException At(string file, int line, string problem) => new($"{file}:{line}: {problem}");
}
