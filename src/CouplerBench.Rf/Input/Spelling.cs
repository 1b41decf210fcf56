namespace CouplerBench.Rf.Input;

/// <summary>Says what was probably meant by a word that is not known.</summary>
internal static class Spelling
{
    /// <summary>
    /// Letter case, and the choice between dash, underscore and space, carry no meaning in a keyword.
    /// </summary>
    public static string Fold(string word) => word.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');

    public static string Unknown(string what, string word, IEnumerable<string> known)
    {
        var choices = known.ToList();
        string folded = Fold(word);
        string? nearest = folded.Length > 40 ? null : choices.MinBy(choice => Distance(folded, Fold(choice)));
        bool close = nearest is { Length: > 2 } && IsClose(word, nearest);
        string hint =
            close ? $"Did you mean \"{nearest}\"?"
            : choices.Count > 60 ? $"Expected one like \"{choices[0]}\"."
            : $"Expected {PlainText.List(choices, "or")}.";
        return $"unknown {what} {PlainText.Quote(word)}. {(choices.Count > 0 ? hint : "None is defined.")}";
    }

    /// <summary>Whether a word is a known one, or a slip of the fingers away from it.</summary>
    public static bool IsClose(string word, string known) =>
        Distance(Fold(word), Fold(known)) <= Math.Max(1, known.Length / 3);

    /// <summary>Edits needed, with a swap of neighbours counting as one.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int replace = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replace, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
