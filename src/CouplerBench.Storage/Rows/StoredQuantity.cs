using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// What a check is about, in its one hashed column: "coupling", "coupling/mean", "answer/torque [Nm]" or
/// "answer/connectors = yes".
/// </summary>
internal static class StoredQuantity
{
    public static string Write(Limit limit) =>
        limit switch
        {
            { Question: { Expected: { } expected } question } => $"answer/{question.Name} = {expected}",
            { Question: { Unit: { } unit } question } => $"answer/{question.Name} [{unit}]",
            { Question: { } question } => $"answer/{question.Name}",
            { OnDeviation: true } => $"{limit.QuantityWord}/en",
            { Of: { } statistic } => $"{limit.QuantityWord}/{statistic.Word()}",
            _ => limit.QuantityWord,
        };

    public static Limit ReadInto(Limit limit, string stored)
    {
        string[] parts = stored.Split('/', 2);
        return parts is ["answer", var question]
            ? limit with
            {
                Question = QuestionOf(question),
            }
            : limit with
            {
                Channel = limit.Channel with { Quantity = Keyword.Parse<Quantity>(parts[0], "stored word") },
                OnDeviation = parts is [_, "en"],
                Of = parts is [_, not "en" and var statistic]
                    ? Keyword.Parse<BandStatistic>(statistic, "stored word")
                    : null,
            };
    }

    private static Question QuestionOf(string text) =>
        text.AsSpan().IndexOfAny('=', '[') switch
        {
            < 1 => new Question(text, null, null),
            var at when text[at] == '=' => new Question(text[..(at - 1)], null, text[(at + 2)..]),
            var at => new Question(text[..(at - 1)], text[(at + 1)..^1], null),
        };
}
