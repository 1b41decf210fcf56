using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Standings;

/// <summary>Says why a unit has its status.</summary>
internal static class UnitText
{
    public static string Of(Unit unit)
    {
        string?[] sentences =
        [
            Reason(unit),
            unit.Caveat,
            unit.PlantIsAway ? "The plant could not be asked what other stations know of it." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Reason(Unit unit)
    {
        var stages = unit.Stages.Where(stage => stage.Status == unit.Status).ToList();
        var (name, run) = stages[0];
        string test =
            run?.Basis.Purpose == Purpose.Service ? "its service test"
            : name is null ? "its latest test"
            : $"the stage {name}";
        return unit.Status switch
        {
            UnitStatus.Fail => $"The unit failed {test}, in run {run!.ShortId}.",
            UnitStatus.Suspect => $"The unit is in doubt through {test}. {run!.Standing.Text}",
            UnitStatus.Inconclusive => $"The unit has neither passed nor failed {test}, in run {run!.ShortId}.",
            UnitStatus.Incomplete when name is null => "No run decides for the unit. Test it.",
            UnitStatus.Incomplete =>
                $"The unit has still to pass {PlainText.List(stages.Select(stage => stage.Name!))}.",
            UnitStatus.Pass when unit.Stages.Count > 1 =>
                $"The unit has passed {PlainText.List(unit.Stages.Select(stage => stage.Name!))}.",
            UnitStatus.Pass => $"The unit passed {test}, in run {run!.ShortId}.",
            _ => $"The unit was measured without limits, in run {run!.ShortId}.",
        };
    }
}
