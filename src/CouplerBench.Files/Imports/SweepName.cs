using System.Text.RegularExpressions;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Imports;

/// <summary>What a two-port file holds of a coupler.</summary>
public enum SweepRole
{
    Through,
    Coupling,
    Isolation,
}

/// <summary>What the name of a two-port file says, like <c>SN7-coupling.s2p</c> or <c>SN7_1-3.s2p</c>.</summary>
/// <param name="Unit">Empty where the name says nothing else.</param>
public sealed partial record SweepName(string Unit, SweepRole? Role, SignalPath? Path)
{
    public static SweepName Of(string file)
    {
        string stem = System.IO.Path.GetFileNameWithoutExtension(file);
        string Without(Match match) => stem.Remove(match.Index, match.Length).Trim(' ', '-', '_', '.');
        if (
            Ports().Match(stem) is { Success: true, Groups: var groups } ports
            && groups["from"].Value != groups["to"].Value
        )
        {
            return new(
                Without(ports),
                null,
                new SignalPath((Port)(groups["from"].Value[0] - '0'), (Port)(groups["to"].Value[0] - '0'))
            );
        }

        if (Word().Match(stem) is not { Success: true } word)
        {
            return new(stem, null, null);
        }

        var role = Enum.GetValues<SweepRole>().First(each => word.Groups[each.Word()].Success);
        return new(Without(word), role, null);
    }

    [GeneratedRegex(
        @"(^|[-_ .])(s(?<to>[1-4])(?<from>[1-4])|p?(?<from>[1-4])[-_]?p?(?<to>[1-4]))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ports();

    [GeneratedRegex(
        @"(^|[-_ .])((?<through>thru|through|insertion)|(?<coupling>coupl(ing|ed)|cpl|fwd|forward)"
            + @"|(?<isolation>iso(lation|lated)?|rev(erse)?))(?=$|[-_ .])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Word();
}
