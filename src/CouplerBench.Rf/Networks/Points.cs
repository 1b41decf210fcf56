namespace CouplerBench.Rf.Networks;

/// <summary>Makes a trace point by point.</summary>
internal static class Points
{
    public static T[] Each<T>(int count, Func<int, T> value)
    {
        var values = new T[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = value(i);
        }

        return values;
    }
}
