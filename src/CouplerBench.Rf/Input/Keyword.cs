using System.Text.Json;

namespace CouplerBench.Rf.Input;

/// <summary>Enum values as users write them: <c>InsertionLoss</c> is <c>insertion-loss</c>.</summary>
internal static class Keyword
{
    public static string Word<T>(this T value)
        where T : struct, Enum => Words<T>.All[Array.IndexOf(Words<T>.Values, value)];

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Words<T>.All;

    public static T Parse<T>(string word, string what)
        where T : struct, Enum
    {
        int index = Array.IndexOf(Words<T>.Folded, Spelling.Fold(word));
        if (index < 0)
        {
            throw new InputException(Spelling.Unknown(what, word, All<T>()));
        }

        return Words<T>.Values[index];
    }

    // Ports keep their capital: P4.
    private static string Spell(string name) =>
        name is ['P', >= '1' and <= '4'] ? name : JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    // Arrays, because a dictionary for each enum has to be compiled at every start.
    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] All = Array.ConvertAll(Enum.GetNames<T>(), Spell);
        public static readonly string[] Folded = Array.ConvertAll(All, Spelling.Fold);
    }
}
