namespace CoVaR.Gpu.Backends.Device;

/// <summary>Hands out stretches of a range, each from the first gap that holds it.</summary>
internal sealed class FreeList(int length)
{
    /// <summary>In order, and never touching.</summary>
    private readonly List<(int Start, int End)> gaps = length == 0 ? [] : [(0, length)];

    /// <summary>The start of a stretch, or null if no gap holds it.</summary>
    public int? Take(int size)
    {
        var index = gaps.FindIndex(gap => gap.End - gap.Start >= size);
        if (index < 0)
        {
            return null;
        }

        var (start, end) = gaps[index];
        gaps[index] = (start + size, end);
        if (start + size == end)
        {
            gaps.RemoveAt(index);
        }

        return start;
    }

    public void Return(int start, int size)
    {
        var index = ~gaps.BinarySearch((start, start));
        var end = start + size;
        if (index < gaps.Count && gaps[index].Start == end)
        {
            end = gaps[index].End;
            gaps.RemoveAt(index);
        }

        if (index > 0 && gaps[index - 1].End == start)
        {
            gaps[index - 1] = (gaps[index - 1].Start, end);
        }
        else
        {
            gaps.Insert(index, (start, end));
        }
    }
}
