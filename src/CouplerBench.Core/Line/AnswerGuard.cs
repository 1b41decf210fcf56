using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>Takes the answer to one question, and refuses a serial that was scanned at the wrong moment.</summary>
/// <param name="byPerson">A program scans nothing by mistake.</param>
public sealed class AnswerGuard(Sequence sequence, string serial, AskStep question, bool byPerson)
{
    private string? _refused;

    /// <summary>Some answers do look like a serial, so the same text is taken the second time.</summary>
    /// <exception cref="InputException">The question must be asked again.</exception>
    public string Accept(string answer)
    {
        if (byPerson && answer != _refused && LooksLikeSerial(answer.Trim()))
        {
            _refused = answer;
            throw new InputException(
                $"{PlainText.Quote(answer.Trim())} looks like a serial, and was not taken. "
                    + "If it is the answer, give it again."
            );
        }

        return question.Accept(answer);
    }

    private bool LooksLikeSerial(string answer)
    {
        bool isNumber = question.Unit is not null || (question.Min ?? question.Max) is not null;
        return ScanCode.Names(answer, serial)
            || LabelCode.Parse(answer) is not null
            || (!isNumber && question.Expect is null && sequence.FitsPattern(answer));
    }
}
