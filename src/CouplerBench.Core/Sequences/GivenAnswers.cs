using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Sequences;

/// <summary>Answers that are given ahead as <c>NAME=VALUE</c>, in the operator's place.</summary>
public static class GivenAnswers
{
    /// <summary>Values of one name go to its questions in turn, and the last one to all that remain.</summary>
    public static Dictionary<string, string> Of(IEnumerable<string> texts, Sequence? sequence)
    {
        var questions = sequence?.Steps.OfType<AskStep>().ToList() ?? [];
        var (answers, counts) = (new Dictionary<string, string>(), new Dictionary<string, int>());
        foreach (string given in texts)
        {
            if (given.Split('=', 2) is not [var left, var right])
            {
                throw new InputException($"{Phrase.Field("answer")} {PlainText.Quote(given)}: write it as NAME=VALUE.");
            }

            var (name, value) = (left, right);
            var named = questions.FindAll(ask => Spelling.Fold(ask.Name) == Spelling.Fold(name));
            if (named.Count == 0)
            {
                var known = questions.Select(ask => ask.Name).Distinct();
                throw new InputException($"{Phrase.Field("answer")}: {Spelling.Unknown("question", name, known)}");
            }

            int earlier = counts[named[0].Key] = counts.GetValueOrDefault(named[0].Key, -1) + 1;
            foreach (var question in named.Skip(Math.Min(earlier, named.Count - 1)))
            {
                answers[question.Key] = question.Accept(value);
            }
        }

        return answers;
    }
}
