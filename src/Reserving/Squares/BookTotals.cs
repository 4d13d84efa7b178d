using System.Numerics.Tensors;
using Bondy.Models.Summaries;

namespace Bondy.Reserving.Squares;

/// <summary>Puts slices that were squared apart back together. Each keeps the figures that it has alone.</summary>
internal static class BookTotals
{
    private const int MostLabels = 5;

    public static Square Of(
        IReadOnlyList<SquaredPart> parts,
        IReadOnlyList<double> quantiles,
        CancellationToken cancellation
    )
    {
        var predictions = parts.Select(part => part.Square.Prediction).ToList();
        var reserves = Reserves(parts);
        var prediction = new Prediction(
            new Triangle([.. predictions.SelectMany(one => one.Observed.Slices)]),
            new Triangle([.. predictions.SelectMany(one => one.Future.Slices)]),
            reserves
        );
        var origins = parts.SelectMany(part =>
            part.Square.Summary.Origins.Select(origin => origin with { Slice = part.Part.Positions[0] })
        );
        var slices = parts.Select(part => new SliceReserve(
            part.Part.Positions[0],
            part.Part.Label,
            part.Square.Summary.Total
        ));
        var summary = ReserveSummary.Of(reserves, quantiles, cancellation) with
        {
            Origins = [.. origins],
            Slices = parts.Count > 1 ? [.. slices] : [],
            Notices = Notices(parts, square => square.Summary.Notices).SeriousFirst(),
        };
        var (firstPart, first) = parts[0];
        return first with
        {
            Fit = InBook(first.Fit, firstPart),
            BodyFit = first.BodyFit is { } body ? InBook(body, firstPart) : null,
            Prediction = prediction,
            Summary = summary,
            Parts = parts,
        };
    }

    /// <summary>A part's fit, with its notices' cells placed in the book.</summary>
    public static FitReport InBook(FitReport fit, BookPart part) =>
        fit with
        {
            Notices = [.. fit.Notices.Select(notice => InBook(notice, part))],
        };

    /// <summary>
    /// Each notice once, with its cells placed in the book, and naming its slices unless all have it.
    /// </summary>
    public static IEnumerable<Notice> Notices(
        IReadOnlyList<SquaredPart> parts,
        Func<Square, IEnumerable<Notice>> noticesOf
    )
    {
        foreach (var notice in SliceCurrencies.Notices(parts.Select(part => part.Part.Label)))
        {
            yield return notice;
        }

        var all = parts.SelectMany(part => noticesOf(part.Square), (part, notice) => (part.Part, Notice: notice));
        foreach (var same in all.GroupBy(one => (one.Notice.Code, one.Notice.Message)))
        {
            var labels = same.Select(one => one.Part.Label).ToList();
            var message = labels.Count == parts.Count ? same.Key.Message : $"{Listed(labels)}: {same.Key.Message}";
            var cells = same.SelectMany(one => InBook(one.Notice, one.Part).Cells);
            yield return new Notice(same.Key.Code, message, [.. cells]);
        }
    }

    private static string Listed(List<string> labels) =>
        string.Join("; ", labels.Take(MostLabels))
        + (labels.Count > MostLabels ? $" and {labels.Count - MostLabels:N0} more" : "");

    private static Notice InBook(Notice notice, BookPart part) =>
        notice with
        {
            Cells = [.. notice.Cells.Select(cell => InBook(cell, part))],
        };

    private static CellReference InBook(CellReference cell, BookPart part) =>
        cell with
        {
            Slice = part.Positions[Math.Min(cell.Slice, part.Positions.Count - 1)],
        };

    private static ReserveDraws Reserves(IReadOnlyList<SquaredPart> parts)
    {
        var each = parts.Select(part => part.Square.Prediction.Reserves).ToList();
        var count = each.Max(reserves => reserves.DrawCount);
        var origins = parts.SelectMany(
            part => part.Square.Prediction.Reserves.Origins,
            (part, origin) =>
                origin with
                {
                    Slice = part.Part.Positions[0],
                    SliceLabel = part.Part.Label,
                    Projected = Stretched(origin.Projected, count),
                    Ultimate = Stretched(origin.Ultimate, count),
                    Unexpired = Stretched(origin.Unexpired, count),
                }
        );
        var book = each[0] with
        {
            ValuationDate = each.Max(reserves => reserves.ValuationDate),
            DrawCount = count,
            Origins = [.. origins],
            Notices = [],
        };
        var payments = each.SelectMany(reserves => reserves.Payments)
            .GroupBy(payment => payment.Period, payment => Stretched(payment.Amounts, count))
            .OrderBy(same => same.Key)
            .Select(same => new PaymentDraws(same.Key, book.Total(same)));
        return book with { Payments = [.. payments] };
    }

    /// <summary>
    /// A refitted slice has more draws than the others. Theirs are repeated to match, and shifted by the sampling
    /// error that this adds, so that the total's mean is the sum of the slices' means.
    /// </summary>
    private static double[] Stretched(double[] draws, int count)
    {
        if (draws.Length == 0 || draws.Length == count)
        {
            return draws;
        }

        var stretched = new double[count];
        for (var i = 0; i < count; i++)
        {
            stretched[i] = draws[i % draws.Length];
        }

        TensorPrimitives.Add<double>(stretched, draws.Average() - stretched.Average(), stretched);
        return stretched;
    }
}
