using System.Text.RegularExpressions;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Imports;

/// <summary>Reads what an analyzer wrote about its error correction in a file's header.</summary>
internal static partial class StatedCorrection
{
    /// <summary>Null if the header says nothing.</summary>
    /// <param name="judged">
    /// The file's parameters that are judged. The others only show how full the calibration is.
    /// </param>
    public static Calibration? Of(IReadOnlyList<string> comments, IReadOnlyCollection<SParameter> judged)
    {
        if (comments.Select(line => WholeFileOff().Match(line)).FirstOrDefault(match => match.Success) is { } off)
        {
            return new Calibration(CorrectionState.Off, null, PlainText.Printable(off.Value.Trim()), null);
        }

        var stated = comments
            .SelectMany(line => EnaState().Matches(line))
            .Concat(comments.SkipWhile(line => !PnaList().IsMatch(line)).SelectMany(line => PnaState().Matches(line)))
            .Select(match => (Parameter: new SParameter(match.Value[1] - '0', match.Value[2] - '0'), Text: match.Value))
            .ToList();

        // A file of other ports than 1 and 2 may name the analyzer's ports, and then every transmission counts.
        var named = stated.FindAll(each => judged.Contains(each.Parameter));
        var counting =
            named.Count > 0 ? named : stated.FindAll(each => each.Parameter.Source != each.Parameter.Receiver);
        var calibrations = counting.Select(each => OfParameter(each.Parameter, PlainText.Printable(each.Text)));
        return Calibration.Worst(
            calibrations.Concat(comments.Where(line => AnritsuPartial().IsMatch(line)).Select(Partial))
        );
    }

    /// <summary>What a file says of all that it holds; null if nothing.</summary>
    public static CorrectionState? Of(Network file) => Of(file.Comments, [.. file.Parameters.Keys])?.State;

    /// <summary>Whether a comment may be one that is read here.</summary>
    public static bool IsIn(string line) =>
        WholeFileOff().IsMatch(line)
        || AnritsuPartial().IsMatch(line)
        || EnaState().IsMatch(line)
        || PnaList().IsMatch(line)
        || PnaState().IsMatch(line);

    private static Calibration OfParameter(SParameter parameter, string text)
    {
        bool transmission = parameter.Source != parameter.Receiver;
        return IsOff().IsMatch(text) || (transmission && IsOnePort().IsMatch(text))
                ? new Calibration(CorrectionState.Off, null, text, null)
            : IsPartial().IsMatch(text) ? Partial(text)
            : new Calibration(CorrectionState.On, null, text, null);
    }

    private static Calibration Partial(string text) =>
        new(CorrectionState.Unknown, null, PlainText.Printable(text), null) { Partial = true };

    [GeneratedRegex(
        @"^\W*((RF\W|ERROR\W+)?CORR(ECTION)?[0-9]*|CAL(IBRATION)?)(\W+STATE)?\W+(OFF|NONE)\W*$"
            + @"|^\W*RAW\.DATA\W*$|\(RAW_DATA\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WholeFileOff();

    [GeneratedRegex(@"^\W*RF\.CORRECTION\W.*(RESP|ONE\W?PATH|1\W?PATH)", RegexOptions.IgnoreCase)]
    private static partial Regex AnritsuPartial();

    // S21:SOLT2(ON), S21:NONE(--)
    [GeneratedRegex(@"\bS[1-9][1-9]: ?\w+\((ON|OFF|--)\)", RegexOptions.IgnoreCase)]
    private static partial Regex EnaState();

    [GeneratedRegex(@"^\W*(Correction:|S[1-9][1-9]\(Off\))", RegexOptions.IgnoreCase)]
    private static partial Regex PnaList();

    // S21(Full 2 Port(1,2)), S21(Off), S21(ON U)
    [GeneratedRegex(
        @"(?<![A-Za-z])S[1-9][1-9]\((?!DB\)|DEG\)|MAG\)|REAL\)|IMAG\))([^()]|\([^()]*\))*\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PnaState();

    [GeneratedRegex(@"\( *(OFF|--|NONE|No Cor\w*) *\)|:\s?NONE", RegexOptions.IgnoreCase)]
    private static partial Regex IsOff();

    [GeneratedRegex(@"SOLT1\b|\b1[ -]Port", RegexOptions.IgnoreCase)]
    private static partial Regex IsOnePort();

    [GeneratedRegex("Resp|ERES|1PATH", RegexOptions.IgnoreCase)]
    private static partial Regex IsPartial();
}
