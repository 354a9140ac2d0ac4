using System.Globalization;
using System.Text;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// Finds the stretches of a CSV table by their keys' bytes. A row that starts as the one before it did costs one
/// comparison and one search for its end. Only the key's cells can hold a name, and so a quote or a line break.
/// </summary>
internal sealed class CsvKeyScan
{
    private const int DateLength = 10;

    private readonly List<Stretch> stretches = [];
    private readonly HashSet<string> names = [];
    private readonly byte[] date = new byte[DateLength];
    private readonly string path;
    private byte[] key = [];
    private long rows;

    private CsvKeyScan(string path) => this.path = path;

    private static ReadOnlySpan<byte> Header => "scenario,system,institution,model,tau,date,"u8;

    /// <summary>Null for a file whose columns are in another order, as after editing.</summary>
    /// <exception cref="InputException">A key is unreadable, or the last row is cut short.</exception>
    public static List<Stretch>? Of(string path, CancellationToken cancellation, int bufferBytes = 1 << 18)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        var scan = new CsvKeyScan(path);
        var buffer = new byte[bufferBytes];
        var filled = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var start = buffer.AsSpan(0, filled).IndexOf((byte)'\n') + 1;
        if (start == 0 || !buffer.AsSpan().StartsWith(Header))
        {
            return null;
        }

        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            start += scan.TakeRows(buffer.AsSpan(start..filled), file.Position - filled + start);

            // The start of a row is left. It moves to the front, in a larger buffer if it fills this one.
            var left = buffer.AsSpan(start..filled);
            buffer = left.Length == buffer.Length ? new byte[2 * buffer.Length] : buffer;
            left.CopyTo(buffer);
            start = 0;
            filled = left.Length + file.Read(buffer.AsSpan(left.Length));
            if (filled == left.Length)
            {
                scan.EndStretch();
                return filled == 0 ? scan.stretches : throw scan.Damaged("is cut short");
            }
        }
    }

    /// <summary>Counts off the whole rows in these bytes, and returns their length.</summary>
    private int TakeRows(ReadOnlySpan<byte> bytes, long offset)
    {
        var taken = 0;
        while (true)
        {
            var rest = bytes[taken..];
            var continues = key.Length > 0 && rest.StartsWith(key);
            var keyLength = continues ? key.Length : KeyLength(rest);
            var tailLength = keyLength < 0 ? -1 : rest[keyLength..].IndexOf((byte)'\n');
            if (tailLength < 0)
            {
                return taken;
            }

            if (tailLength < DateLength)
            {
                throw Damaged("is cut short");
            }

            if (!continues)
            {
                StartStretch(rest[..keyLength], offset + taken);
            }

            var ownDate = rest.Slice(keyLength, DateLength);
            stretches[^1].Count(startsDate: !continues || !ownDate.SequenceEqual(date));
            ownDate.CopyTo(date);
            rows++;
            taken += keyLength + tailLength + 1;
        }
    }

    /// <summary>The length of the five cells of the key with their commas; -1 if the bytes end first.</summary>
    private int KeyLength(ReadOnlySpan<byte> bytes)
    {
        var length = 0;
        for (var cell = 0; cell < 5 && length >= 0; cell++)
        {
            var own = CellLength(bytes[length..]);
            length = own < 0 ? -1 : length + own + 1;
        }

        return length;
    }

    private int CellLength(ReadOnlySpan<byte> bytes)
    {
        var quoted = false;
        for (var at = 0; at < bytes.Length; at++)
        {
            quoted ^= bytes[at] == '"';
            if (!quoted && bytes[at] is (byte)',' or (byte)'\n')
            {
                return bytes[at] == ',' ? at : throw Damaged("is cut short");
            }
        }

        return -1;
    }

    private void StartStretch(ReadOnlySpan<byte> bytes, long offset)
    {
        EndStretch();
        key = bytes.ToArray();
        var scenario = TakeName(ref bytes);
        var system = TakeName(ref bytes);
        var institution = TakeName(ref bytes);
        var model = TakeName(ref bytes);
        if (!double.TryParse(bytes[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var tau))
        {
            throw Damaged("has no number in the column 'tau'");
        }

        stretches.Add(new Stretch(new RowKey(scenario, system, institution, model, tau), rows, offset));
    }

    private void EndStretch()
    {
        var text = Encoding.UTF8.GetString(date);
        if (stretches is [.., var last]
            && DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out var day))
        {
            last.LastDate = day;
        }
    }

    // A network has each name in hundreds of keys, which share one string.
    private string TakeName(ref ReadOnlySpan<byte> bytes)
    {
        var length = CellLength(bytes);
        var cell = Encoding.UTF8.GetString(bytes[..length]);
        bytes = bytes[(length + 1)..];
        var name = FormulaGuard.Remove(
            cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : cell
        );
        names.Add(name);
        names.TryGetValue(name, out var shared);
        return shared!;
    }

    private InputException Damaged(string cause) => TableReader.Damaged(path, $"row {rows + 2} {cause}.");
}
