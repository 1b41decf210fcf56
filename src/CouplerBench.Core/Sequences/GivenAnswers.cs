using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Sequences;

/// <summary>Answers that are given ahead as <c>NAME=VALUE</c>, in the operator's place.</summary>
public static class GivenAnswers
{
    public static Dictionary<string, string> Of(IEnumerable<string> texts, Sequence? sequence)
    {
        var questions = sequence?.Steps.OfType<AskStep>().ToList() ?? [];
        var answers = new Dictionary<string, string>();
        foreach (string given in texts)
        {
            if (given.Split('=', 2) is not [var left, var right])
            {
                throw new InputException($"{Phrase.Field("answer")} {PlainText.Quote(given)}: write it as NAME=VALUE.");
            }

            var (name, value) = (left, right);
            var question =
                questions.Find(ask => Spelling.Fold(ask.Name) == Spelling.Fold(name))
                ?? throw new InputException(
                    $"{Phrase.Field("answer")}: {Spelling.Unknown("question", name, questions.Select(ask => ask.Name))}"
                );
            answers[question.Name] = question.Accept(value);
        }

        return answers;
    }
}
