using System.Runtime.InteropServices;

namespace Bondy.Spreadsheets;

/// <summary>Puts a listing's rows in order of claim and date, so that each balance follows the one it replaces.</summary>
internal sealed class ClaimHistories
{
    private const int DateBits = 22;

    private readonly long[] _keys;

    /// <param name="claim">Without a column of claims, those with one loss date count as one.</param>
    /// <param name="canMove">Whether a claim may pass to another origin, when its loss date is corrected.</param>
    public ClaimHistories(Grid grid, Column? claim, List<Entry> entries, DateOnly[] dates, bool canMove)
    {
        _keys = new long[entries.Count];
        var all = CollectionsMarshal.AsSpan(entries);
        Sort(all, new SameClaim(grid, claim, byOrigin: claim is null || !canMove), dates);
        if (claim is not null && canMove && HasReusedIds(all))
        {
            Sort(all, new SameClaim(grid, claim, byOrigin: true), dates);
        }
    }

    /// <summary>Whether the entry at this position is of the same claim as the one before.</summary>
    public bool Continues(int position) =>
        position > 0 && position < _keys.Length && _keys[position] >> DateBits == _keys[position - 1] >> DateBits;

    public bool IsSameDate(int position) => position > 0 && _keys[position] == _keys[position - 1];

    /// <summary>Where numbering starts again each year, one id has two loss dates at once.</summary>
    private bool HasReusedIds(Span<Entry> all)
    {
        for (var i = 1; i < all.Length; i++)
        {
            if (IsSameDate(i) && all[i].Origin != all[i - 1].Origin)
            {
                return true;
            }
        }

        return false;
    }

    private void Sort(Span<Entry> all, SameClaim same, DateOnly[] dates)
    {
        var numbers = new Dictionary<Entry, int>(same);
        for (var i = 0; i < all.Length; i++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, all[i], out var isKnown);
            number = isKnown ? number : numbers.Count;
            _keys[i] = ((long)number << DateBits) | (uint)dates[all[i].Development].DayNumber;
        }

        _keys.AsSpan().Sort(all);

        // Within a day, the file's order is the order of events.
        for (int first = 0, end = 1; first < all.Length; first = end++)
        {
            while (end < all.Length && IsSameDate(end))
            {
                end++;
            }

            all[first..end].Sort(static (left, right) => left.Row.CompareTo(right.Row));
        }
    }

    private sealed class SameClaim(Grid grid, Column? claim, bool byOrigin) : IEqualityComparer<Entry>
    {
        public bool Equals(Entry x, Entry y) =>
            x.Slice == y.Slice && OriginOf(x) == OriginOf(y) && Id(x).SequenceEqual(Id(y));

        public int GetHashCode(Entry obj) => HashCode.Combine(obj.Slice, OriginOf(obj), string.GetHashCode(Id(obj)));

        private int OriginOf(Entry entry) => byOrigin || Id(entry).IsEmpty ? entry.Origin : 0;

        private ReadOnlySpan<char> Id(Entry entry) => claim is null ? default : grid[entry.Row, claim.Index];
    }
}
