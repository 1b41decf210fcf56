using System.Security.Cryptography;
using System.Text;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Runs;

/// <summary>A fingerprint of what was shown, so that a page stores that and nothing else.</summary>
public static class Judgement
{
    public static string Of(params IEnumerable<Run> runs)
    {
        var lines = runs.Select(run =>
            string.Join(
                '\t',
                [
                    run.Serial,
                    run.Part,
                    run.Lot,
                    run.Parent,
                    run.Revision,
                    run.Basis.SequenceHash,
                    run.Basis.Purpose.Word(),
                    run.Verdict.Word(),
                    .. run.Checks.Select(check => Formats.Exact(check.Margin)),
                ]
            )
        );
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }
}
