namespace CouplerBench.Web.Station;

/// <summary>Holds the present view, and tells those who watch it of each change.</summary>
internal sealed class Screen(StationView first)
{
    private readonly Lock _gate = new();
    private StationView _view = first;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public StationView View => Watch().View;

    public (StationView View, Task Changed) Watch()
    {
        lock (_gate)
        {
            return (_view, _changed.Task);
        }
    }

    public void Change(Func<StationView, StationView> change)
    {
        lock (_gate)
        {
            var before = _view;
            _view = change(before);
            _view = _view.Awaiting == before.Awaiting ? _view : _view with { PromptId = Guid.NewGuid().ToString("N") };
            _changed.SetResult();
            _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}
