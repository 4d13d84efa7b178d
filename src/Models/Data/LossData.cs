using MathNet.Numerics.Statistics;

namespace Bondy.Models.Data;

/// <summary>One loss field of a triangle, arranged by origin, with a premium for each.</summary>
internal sealed class LossData
{
    // Squares of amounts and of their ratios must stay finite.
    private const double LargestAmount = 1e30;

    private const int MostFieldsListed = 20;

    private NoticeLog _notices = new();
    private readonly IReadOnlyDictionary<string, string>? _selection;

    /// <param name="excluded">When given, neither these cells nor predicted ones can stand in for a premium.</param>
    /// <param name="followsExposure">False, for earlier fits, sets losses against premiums as they are stated.</param>
    public LossData(
        Triangle triangle,
        LossDefinition definition,
        IReadOnlyDictionary<string, string>? slice,
        ExcludedCells? excluded = null,
        bool followsExposure = true
    )
    {
        _selection = slice;
        FollowsExposure = followsExposure;
        Field = definition.Field();
        Slices = SliceSelection.Require(triangle, slice);
        Triangle = triangle.ToCumulative();
        if (triangle.IsIncremental())
        {
            _notices.Add("cumulated", "The cells are incremental, so they were cumulated first.");
        }

        // Slices with the same metadata are one slice sent in parts.
        var all = Slices
            .GroupBy(index => Triangle.Slices[index].Metadata.Normalised())
            .SelectMany(parts => ReadSlice(parts.First(), [.. parts.SelectMany(index => Triangle.Slices[index].Cells)]))
            .ToList();
        WithoutLoss = all.FindAll(origin => origin.Observations.Count == 0);
        Origins = WithPremium(all.FindAll(origin => origin.Observations.Count > 0), excluded);
        Latest = Origins.Max(origin => origin.Latest.Date);
        Valuation = Origins.Max(origin => origin.LatestKnown.Date);
        LargestLag = Origins.Max(origin => origin.Latest.Lag);
    }

    /// <summary>The whole triangle, cumulative.</summary>
    public Triangle Triangle { get; }

    /// <summary>The positions of the slices in use.</summary>
    public IReadOnlyList<int> Slices { get; }

    public string Field { get; }

    public IReadOnlyList<Origin> Origins { get; private set; }

    /// <summary>Origins with cells but no value of the field.</summary>
    public IReadOnlyList<Origin> WithoutLoss { get; }

    public bool FollowsExposure { get; }

    public bool HasPremium { get; private set; }

    /// <summary>The last evaluation date of any cell.</summary>
    public DateOnly Latest { get; }

    /// <summary>The last evaluation date of a cell that is a fact.</summary>
    public DateOnly Valuation { get; }

    public double LargestLag { get; }

    /// <summary>The sd, on a log scale, that restating the history adds to what is still to develop.</summary>
    public double RestatementError { get; private set; }

    public IReadOnlyList<Notice> Notices => _notices.ToList();

    /// <summary>The same origins as a model takes them. Their latest cells, and the triangle, stay as they are.</summary>
    public LossData Adjusted(IEnumerable<Origin> origins, IEnumerable<Notice> notices, double error = 0)
    {
        var copy = (LossData)MemberwiseClone();
        copy.Origins = [.. origins];
        copy.RestatementError = Math.Max(RestatementError, error);
        copy._notices = new NoticeLog();
        copy._notices.Add(Notices.Concat(notices));
        return copy;
    }

    public Exposure ExposureOf(Origin origin) => Exposure.Of(origin.Period, Triangle.Slices[origin.Slice].Metadata);

    /// <summary>Every cell in use, with the slice that its origin has.</summary>
    public IEnumerable<(int Slice, Cell Cell)> Cells() =>
        Slices
            .GroupBy(index => Triangle.Slices[index].Metadata.Normalised())
            .SelectMany(parts =>
                parts.SelectMany(index => Triangle.Slices[index].Cells, (_, cell) => (parts.First(), cell))
            );

    public bool Holds(LossDefinition loss)
    {
        var field = loss.Field();
        return Slices
            .SelectMany(slice => Triangle.Slices[slice].Cells)
            .Any(cell => cell.Values[field].Mean is not null);
    }

    /// <summary>Another loss of the same slices; null if they have none of it.</summary>
    public LossData? Beside(LossDefinition loss, ExcludedCells excluded) =>
        Holds(loss) ? new LossData(Triangle, loss, _selection, excluded, FollowsExposure) : null;

    public Resolution PeriodLength() => Resolution.Between(Origins[0].Period.Start.AddDays(-1), Origins[0].Period.End);

    public Resolution? CommonestStep() =>
        Origins
            .SelectMany(origin => origin.Steps())
            .CountBy(step => Resolution.Between(step.From.Date, step.To.Date))
            .OrderByDescending(length => length.Value)
            .ThenBy(length => length.Key.ApproximateMonths)
            .Select(length => length.Key)
            .FirstOrDefault();

    /// <summary>For models that scale by premium: says which premiums are stand-ins.</summary>
    public void NotePremium(NoticeLog notices)
    {
        if (!HasPremium)
        {
            notices.Add(
                "no_premium",
                "No origin has a positive earned_premium, "
                    + "so the largest loss in the triangle stands in for every origin's."
            );
        }
    }

    private List<Origin> ReadSlice(int slice, List<Cell> cells)
    {
        var periods = cells.GroupBy(cell => cell.Period).OrderBy(period => period.Key);
        var earning = new Earning(cells, Triangle.Slices[slice].Metadata);
        return earning.Apply(periods.Select(period => Read(slice, period)), FollowsExposure ? _notices : new());
    }

    private Origin Read(int slice, IGrouping<Period, Cell> cells)
    {
        var observations = new List<Observation>();
        var premium = Value.None;
        foreach (var cell in cells.OrderBy(cell => cell.EvaluationDate))
        {
            premium = Amount(cell, Cumulation.PremiumField) is null ? premium : cell.Values[Cumulation.PremiumField];
            if (Amount(cell, Field) is { } loss)
            {
                observations.Add(new Observation(cell.EvaluationDate, cell.Lag, loss, cell.Values[Field]));
            }
        }

        return new Origin(slice, cells.Key, observations, premium);
    }

    private static double? Amount(Cell cell, string field)
    {
        var mean = cell.Values[field].Mean;
        if (mean is { } amount && !(Math.Abs(amount) <= LargestAmount))
        {
            throw new InputException(
                "invalid_value",
                $"{field} in the cell {cell} is {amount:G4}, too large to be an amount of money. "
                    + "Correct it, or use a larger unit."
            );
        }

        return mean;
    }

    private static double LargestLoss(Origin origin, ExcludedCells? excluded)
    {
        var cells = excluded is null ? origin.Observations : origin.Facts.Where(cell => !excluded.Hides(origin, cell));
        return cells.Max(cell => cell.Loss);
    }

    private List<Origin> WithPremium(List<Origin> origins, ExcludedCells? excluded)
    {
        if (origins.Count == 0)
        {
            var fields = string.Join(
                ", ",
                Triangle.FieldNames().Take(MostFieldsListed).Select(name => InputException.Quote(name))
            );
            throw new InputException(
                "missing_field",
                $"No cell has a value for {Field}; the triangle's fields are {(fields.Length > 0 ? fields : "none")}. "
                    + $"Set loss_definition to paid, reported or incurred to match, or add {Field}.",
                "loss_definition"
            );
        }

        var stated = origins.Select(Own).Where(premium => premium > 0).ToList();
        HasPremium = stated.Count > 0;
        var standIn = HasPremium ? stated.Median() : origins.Max(origin => LargestLoss(origin, excluded));
        var borrowed = standIn > 0 ? standIn : 1;
        return origins.ConvertAll(origin =>
        {
            var own = Own(origin);
            return origin with { Premium = own > 0 ? own : borrowed, HasOwnPremium = own > 0 || !HasPremium };
        });

        double Own(Origin origin) => (FollowsExposure ? origin.WholePremium : origin.StatedPremium.Mean) ?? 0;
    }
}
