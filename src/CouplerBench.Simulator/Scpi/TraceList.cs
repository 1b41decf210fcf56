namespace CouplerBench.Simulator.Scpi;

/// <summary>The traces of channel 1, by name or by number. The user's own trace is there from the start.</summary>
internal sealed class TraceList
{
    private readonly List<(string Name, Ratio Parameter)> _traces = [("CH1_S11_1", new(1, 1))];
    private string? _selected;
    private string? _waiting;

    public int Count => _traces.Count;

    public IEnumerable<Ratio> Parameters => _traces.Select(trace => trace.Parameter).Distinct();

    public IEnumerable<string> Names => _traces.Select(trace => trace.Name);

    public string Catalog => string.Join(',', _traces.Select(trace => $"{trace.Name},{trace.Parameter}"));

    public Ratio Selected
    {
        get
        {
            int index = _traces.FindIndex(trace => trace.Name == _selected);
            Call.Require(index >= 0, 103, "CALC measurement selection set to none");
            return _traces[index].Parameter;
        }
    }

    public Ratio this[int number]
    {
        get => _traces[Index(number)].Parameter;
        set => _traces[Index(number)] = (_traces[Index(number)].Name, value);
    }

    public Ratio this[string name]
    {
        get => _traces[Index(name)].Parameter;
        set => _traces[Index(name)] = (name, value);
    }

    public bool Contains(string name) => _traces.Exists(trace => trace.Name == name);

    public void Add(string name, Ratio parameter)
    {
        Call.Require(!Contains(name), 104, "Duplicate measurement name");
        _traces.Add((name, parameter));
    }

    public void Remove(string name) => _traces.RemoveAt(Index(name));

    public void Select(string name) => _selected = _traces[Index(name)].Name;

    public void SelectAtEndOfMessage(string name) => _waiting = _traces[Index(name)].Name;

    public void EndMessage() => (_selected, _waiting) = (_waiting ?? _selected, null);

    public void Select(int number) => _selected = _traces[Index(number)].Name;

    public void Resize(int count)
    {
        _traces.RemoveRange(Math.Min(count, Count), Math.Max(0, Count - count));
        while (Count < count)
        {
            _traces.Add(($"Tr{Count + 1}", new(1, 1)));
        }
    }

    /// <summary>Someone at the panel turns each transmission into a reflection.</summary>
    public void Scramble()
    {
        for (int number = 1; number <= Count; number++)
        {
            this[number] = this[number] with { Receiver = this[number].Source };
        }
    }

    private int Index(int number)
    {
        if (number < 1 || number > Count)
        {
            throw new ScpiError(-114, "Header suffix out of range");
        }

        return number - 1;
    }

    private int Index(string name)
    {
        int index = _traces.FindIndex(trace => trace.Name == name);
        if (index < 0)
        {
            throw ScpiError.IllegalValue();
        }

        return index;
    }
}
