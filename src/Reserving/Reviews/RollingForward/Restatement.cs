using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>The changes that today's data makes to losses that the previous review had.</summary>
internal sealed class Restatement(Segment segment, PreviousSegment previous)
{
    private const double Rounding = 1e-6;

    // Losses that all moved by this factor or more were surely sent in another unit.
    private const double OtherUnit = 5;

    private readonly Dictionary<string, List<CommonCell>> _common = segment.Histories.ToDictionary(
        history => previous.TableOf(history)?.Field ?? history.Data.Field,
        history => CommonCell.Of(history, previous).ToList()
    );

    private IEnumerable<CommonCell> All => _common.Values.SelectMany(cells => cells);

    /// <summary>Null when nothing has changed.</summary>
    public Notice? Notice()
    {
        var changed = All.Where(cell => cell.Differs(Rounding)).ToList();
        if (changed.MaxBy(cell => Math.Abs(cell.Now - cell.Before)) is not { } largest)
        {
            return null;
        }

        var ratio = All.Where(cell => cell.Before != 0).Select(cell => cell.Now / cell.Before).Median();
        var advice = ratio is > OtherUnit or (> 0 and < 1 / OtherUnit)
            ? $"They are about {ratio:G3} times what they were, so check the units."
            : "Their effect is shown as restated, within experience.";
        return new Notice(
            SeriousNotices.HistoryRestated,
            $"{changed.Count:N0} of the losses that the previous review had are different now. The largest change is to "
                + $"{largest.Period} at {largest.Date.Iso()}, from {largest.Before:#,0.##} to {largest.Now:#,0.##}. {advice}",
            [.. changed.Select(cell => new CellReference(0, cell.Period.Start, cell.Date)).Distinct()]
        );
    }

    /// <summary>The previous data as it would have been, had today's figures for its dates been known.</summary>
    public Slice Of(Segment earlier)
    {
        var common = _common.ToDictionary(loss => loss.Key, loss => loss.Value.ToLookup(cell => cell.Period));
        return new Slice(earlier.Metadata, [.. earlier.Triangle.Cells.Select(Restated)]);

        Cell Restated(Cell cell)
        {
            var values = cell.Values;
            foreach (var (field, cells) in common)
            {
                // Today's file may lack a short diagonal, which then moves with the cell before it.
                var nearest = cells[cell.Period].LastOrDefault(other => other.Date <= cell.EvaluationDate);
                if (nearest is not null && values[field].Mean is { } loss)
                {
                    values = values.With(field, Value.Of(loss - nearest.Before + nearest.Now));
                }
            }

            return new Cell(cell.Period, cell.EvaluationDate, values);
        }
    }
}
