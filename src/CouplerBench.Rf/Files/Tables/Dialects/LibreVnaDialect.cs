using System.Text.RegularExpressions;

namespace CouplerBench.Rf.Files.Tables.Dialects;

/// <summary>
/// LibreVNA's titles are a trace's name and a type, like S21_Magnitude. That type is in dB, and frequency in hertz.
/// </summary>
internal sealed partial class LibreVnaDialect : ITableDialect
{
    public string Name => "LibreVNA CSV";

    public List<string>? Titles(TableHeading heading, List<string> written) =>
        written is [var first, _, ..]
        && first.Equals("Frequency", StringComparison.OrdinalIgnoreCase)
        && written.Skip(1).All(Typed().IsMatch)
            ?
            [
                "Frequency Hz",
                .. written
                    .Skip(1)
                    .Select(title =>
                        title.EndsWith("_Magnitude", StringComparison.OrdinalIgnoreCase) ? $"{title} dB" : title
                    ),
            ]
            : null;

    [GeneratedRegex(
        @"._(Magnitude|(Unwrapped )?Phase|VSWR|Real|Imag(inary)?|Impedance|Resistance|Reactance"
            + @"|Capacitance|Inductance|Quality Factor|Group delay)( \(\w+\))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Typed();
}
