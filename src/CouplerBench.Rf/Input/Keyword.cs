using System.Text.Json;

namespace CouplerBench.Rf.Input;

/// <summary>Enum values as users write them: <c>InsertionLoss</c> is <c>insertion-loss</c>.</summary>
internal static class Keyword
{
    public static string Word<T>(this T value)
        where T : struct, Enum => Words<T>.ByValue[value];

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Words<T>.ByValue.Values;

    public static T Parse<T>(string word, string what)
        where T : struct, Enum =>
        Words<T>.ByWord.TryGetValue(Spelling.Fold(word), out var value)
            ? value
            : throw new InputException(Spelling.Unknown(what, word, All<T>()));

    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>().ToDictionary(value => value, value => Spell(value.ToString()));
        public static readonly Dictionary<string, T> ByWord = ByValue.ToDictionary(pair => Spelling.Fold(pair.Value), pair => pair.Key);

        // Ports keep their capital: P4.
        private static string Spell(string name) => name is ['P', >= '1' and <= '4'] ? name : JsonNamingPolicy.KebabCaseLower.ConvertName(name);
    }
}
