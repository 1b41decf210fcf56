namespace CouplerBench.Rf.Input;

internal enum ProblemPartKind
{
    Text,

    /// <summary>An option of a command, which is a field of a form on a page.</summary>
    Field,

    /// <summary>A path or a server's address.</summary>
    File,

    /// <summary>What the system said. It may hold paths.</summary>
    Cause,

    Remedy,
}

/// <param name="Text">In the words of the command line, which JSON and stored runs use too.</param>
/// <param name="Name">Which field or remedy it is.</param>
internal sealed record ProblemPart(ProblemPartKind Kind, string Text, string? Name = null);

/// <summary>
/// A typed part, to put into a <see cref="Problem"/>. Being a ref struct, it does not compile in an ordinary string,
/// where its type would be lost.
/// </summary>
internal readonly ref struct Phrase(ProblemPart part)
{
    public ProblemPart Part { get; } = part;

    /// <param name="placeholder">What the command line's help calls its value.</param>
    public static Phrase Field(string name, string? placeholder = null) =>
        new(new ProblemPart(ProblemPartKind.Field, $"--{name} {placeholder}".TrimEnd(), name));

    public static Phrase File(string path) => new(new ProblemPart(ProblemPartKind.File, path));

    public static Phrase Cause(string text) => new(new ProblemPart(ProblemPartKind.Cause, text));
}
