namespace Bondy.Reserving.Squares;

/// <summary>A squared triangle. When its slices were fitted apart, the fits here are the first slice's.</summary>
internal sealed record Square(FitReport Fit, Prediction Prediction, ReserveSummary Summary)
{
    public FitReport? BodyFit { get; init; }

    /// <summary>How the triangle was read, when it came from a file.</summary>
    public Import? Import { get; init; }

    /// <summary>The fit with its draws, when it is at hand.</summary>
    public FittedModel? Model { get; init; }

    /// <summary>Each slice's own square, when several were fitted apart.</summary>
    public IReadOnlyList<SquaredPart> Parts { get; init; } = [];

    public IReadOnlyList<FitReport> Fits =>
        Parts.Count == 0 ? [Fit] : [.. Parts.Select(part => BookTotals.InBook(part.Square.Fit, part.Part))];

    /// <summary>The serious ones first.</summary>
    public IReadOnlyList<Notice> Notices => (Import?.Notices ?? []).Concat(ModelNotices()).SeriousFirst();

    public IReadOnlyList<Notice> Warnings => [.. Notices.Where(SeriousNotices.IsSerious)];

    public IReadOnlyList<Notice> Remarks => [.. Notices.Where(notice => !notice.IsSerious())];

    /// <summary>Of a poor fit the summary speaks, since it knows which ages each model projected.</summary>
    private IEnumerable<Notice> ModelNotices()
    {
        if (Parts.Count > 0)
        {
            return BookTotals.Notices(Parts, part => part.Notices);
        }

        var ofFits = Fit.Notices.Concat(BodyFit?.Notices ?? []).Where(notice => notice.Code != SeriousNotices.PoorFit);
        return ofFits.Concat(Summary.Notices).DistinctBy(notice => notice.Code);
    }
}

internal sealed record SquaredPart(BookPart Part, Square Square);
