using CouplerBench.Core.Runs;

namespace CouplerBench.Cli.Shell;

/// <summary>The exit codes, which other programs rely on.</summary>
internal static class ExitCode
{
    public const int Pass = 0;
    public const int Fail = 1;
    public const int BadInput = 2;
    public const int Error = 3;
    public const int Inconclusive = 4;
    public const int Aborted = 130;

    private static readonly int[] MildestFirst = [Pass, Inconclusive, Fail, BadInput, Error, Aborted];

    public static int Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass or Verdict.Measured => Pass,
            Verdict.Fail => Fail,
            Verdict.Inconclusive => Inconclusive,
            Verdict.Aborted => Aborted,
            _ => Error,
        };

    public static int Worse(int a, int b) => Array.IndexOf(MildestFirst, a) > Array.IndexOf(MildestFirst, b) ? a : b;
}
