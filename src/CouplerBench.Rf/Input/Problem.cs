using System.Globalization;
using System.Runtime.CompilerServices;

namespace CouplerBench.Rf.Input;

/// <summary>Something that is wrong with a request or a file, and what to do about it.</summary>
/// <remarks>
/// A problem is an interpolated string. A field, a file or a remedy in it stays a part of its own, so that each
/// face of the program can put that part in its own words.
/// </remarks>
[InterpolatedStringHandler]
public sealed class Problem
{
    private readonly List<ProblemPart> _parts;

    internal Problem(int literalLength, int formattedCount) => _parts = new((2 * formattedCount) + 1);

    internal Problem(IEnumerable<ProblemPart> parts) => _parts = [.. parts];

    internal IReadOnlyList<ProblemPart> Parts => _parts;

    /// <summary>The first field that it points at, if any.</summary>
    internal string? Field => _parts.Find(part => part.Kind == ProblemPartKind.Field)?.Name;

    /// <summary>The name of its first remedy, if it has one.</summary>
    internal string? Remedy => _parts.Find(part => part.Kind == ProblemPartKind.Remedy)?.Name;

    /// <summary>Every face words it alike.</summary>
    internal bool IsPlain => _parts.TrueForAll(part => part.Kind == ProblemPartKind.Text);

    /// <summary>A problem that is plain text throughout.</summary>
    public static implicit operator Problem(string text) => new([new ProblemPart(ProblemPartKind.Text, text)]);

    /// <summary>The problem in the words of the command line.</summary>
    public override string ToString() => string.Concat(_parts.Select(part => part.Text));

    internal static Problem Of(Exception error) =>
        error is IProblemSource source ? source.Problem : new([Phrase.Cause(error.Message).Part]);

    internal static Problem Join(string separator, IEnumerable<Problem> problems) =>
        new(problems.SelectMany((each, i) => i == 0 ? each._parts : ((Problem)separator)._parts.Concat(each._parts)));

    internal void AppendLiteral(string text) => _parts.Add(new ProblemPart(ProblemPartKind.Text, text));

    internal void AppendFormatted(Phrase phrase) => _parts.Add(phrase.Part);

    internal void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is Problem inner)
        {
            _parts.AddRange(inner._parts);
            return;
        }

        AppendLiteral(
            value is IFormattable number ? number.ToString(format, CultureInfo.CurrentCulture) : value?.ToString() ?? ""
        );
    }
}

/// <summary>An exception whose message is for the user.</summary>
internal interface IProblemSource
{
    Problem Problem { get; }
}
