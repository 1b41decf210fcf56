using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// What a check is about, in its one hashed column: "coupling", "coupling/mean", "coupling/change incoming",
/// "answer/torque [Nm]" or "answer/connectors = yes".
/// </summary>
internal static class StoredQuantity
{
    private const string Change = "change ";

    public static string Write(Limit limit) =>
        limit switch
        {
            { Question: { Expected: { } expected } question } => $"answer/{question.Name} = {expected}",
            { Question: { Unit: { } unit } question } => $"answer/{question.Name} [{unit}]",
            { Question: { } question } => $"answer/{question.Name}",
            { OnDeviation: true } => $"{limit.QuantityWord}/en",
            { ChangeFrom: { } stage } => $"{limit.QuantityWord}/{Change}{stage}",
            { Of: { } statistic } => $"{limit.QuantityWord}/{statistic.Word()}",
            _ => limit.QuantityWord,
        };

    public static Limit ReadInto(Limit limit, string stored)
    {
        string[] parts = stored.Split('/', 2);
        if (parts is ["answer", var question])
        {
            return limit with { Question = QuestionOf(question) };
        }

        limit =
            limit with { Channel = limit.Channel with { Quantity = Keyword.Parse<Quantity>(parts[0], "stored word") } };
        return parts.ElementAtOrDefault(1) switch
        {
            null => limit,
            "en" => limit with { OnDeviation = true },
            var change when change.StartsWith(Change, StringComparison.Ordinal) =>
                limit with { ChangeFrom = change[Change.Length..] },
            var statistic => limit with { Of = Keyword.Parse<BandStatistic>(statistic, "stored word") },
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
