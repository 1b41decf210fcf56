using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Station;

/// <summary>Tells what Enter means at the station, with whatever was typed or scanned before it.</summary>
internal sealed class Scanner(TestStation station, Site site)
{
    /// <summary>Whether the text answers that prompt.</summary>
    public static bool Answers(StationView view, string text) =>
        view.Awaiting switch
        {
            Awaiting.Enter or Awaiting.Adjustment => ScanCode.Confirms(text),
            Awaiting.Answer => text.Length > 0,
            Awaiting.Decision => ScanCode.Confirms(text)
                || (view.Insisting is not null && text.Equals(PageOperator.Insist, StringComparison.OrdinalIgnoreCase)),
            _ => false,
        };

    public void Enter(string? promptId, string text, Starter by)
    {
        lock (station.Gate)
        {
            var view = station.Screen.View;
            bool current = promptId == view.PromptId;
            if (current && Answers(view, text))
            {
                station.Answer(text);
            }
            else if (ScanCode.Confirms(text))
            {
                return;
            }
            else if (view.Serial is { } serial)
            {
                Ignore(text, serial);
            }
            else
            {
                Refusable(text, () => Scan(current ? view.Job : null, text, by));
            }
        }
    }

    public void Retest(string? promptId, Starter by)
    {
        lock (station.Gate)
        {
            if (station.Screen.View is { Result: { Kind: RunKind.Measured } last } view && promptId == view.PromptId)
            {
                Refusable(
                    last.Serial,
                    view.Rerun is { } rerun
                        ? () => station.Rerun(rerun.Sequence, last, by with { Name = by.Name ?? rerun.Operator })
                        : () => station.Test(last.Serial, by, last.Id)
                );
            }
        }
    }

    /// <summary>Does what lifts the hold, where the operator may.</summary>
    public void Mend(Starter by)
    {
        lock (station.Gate)
        {
            if (station.Screen.View is { Serial: null, Hold.Remedy: <= Remedy.Check and var remedy })
            {
                Refusable(
                    remedy.Word(),
                    remedy == Remedy.Check
                        ? () => station.Check(by)
                        : () => station.Calibrate(by, remedy == Remedy.CalibrateForCheck)
                );
            }
        }
    }

    private void Scan(Job? job, string text, Starter by)
    {
        if (job is null)
        {
            throw new InputException("The screen was out of date. Scan again.");
        }

        if (text == site.Bench.CheckStandard?.Serial)
        {
            station.Check(by);
        }
        else if (job.Study is null && site.Sequences!.FileFor(text, job.File) is { } file)
        {
            job = job with { File = file, Sequence = site.Sequences.Read(file, text) };
            station.Choose(job);
            string lot = job.Lot is null ? "" : $" The lot is still {job.Lot}.";
            station.Screen.Change(view => view with { Notice = $"The part is now {job.Sequence.Part}.{lot}" });
        }
        else
        {
            station.Test(text, by);
        }
    }

    private void Refusable(string scanned, Action start)
    {
        try
        {
            start();
        }
        catch (Exception error) when (error is InputException or StorageException or BarredException)
        {
            station.Screen.Change(view => view.Refusing(scanned, error.Message, view));
        }
    }

    /// <summary>
    /// Another unit's scan must not confirm a hook-up, nor let the coming verdict be taken for its own.
    /// </summary>
    private void Ignore(string text, string serial)
    {
        string caution = $"{PlainText.Quote(text)} was ignored, and is NOT tested. This is {serial}.";
        station.Screen.Change(view =>
            text == serial
                ? view with
                {
                    Notice = $"{serial} was scanned twice. It is under test already.",
                }
                : view with
                {
                    Cautions = [.. view.Cautions.Except([caution]).TakeLast(2), caution],
                }
        );
    }
}
