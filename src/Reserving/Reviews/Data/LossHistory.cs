using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>One loss of a segment, with its steps arranged in links of the usual length.</summary>
internal sealed class LossHistory
{
    // An age that a person types may be rounded.
    public const double SameAge = 0.05;

    private readonly double _periodMonths;

    public LossHistory(LossDefinition loss, LossData data)
    {
        Loss = loss;
        Data = data;
        Origins = data.Origins.ToDictionary(origin => origin.Period);
        _periodMonths = data.Origins[0].Period.LengthInMonths;
        (Links, Steps, IrregularSteps) = LinkedSteps.Of(data);
    }

    public LossDefinition Loss { get; }

    public bool IsPaid => Loss == LossDefinition.Paid;

    /// <summary>Its name in a review: paid or reported.</summary>
    public string Word => Kind.Word();

    public LossKinds Kind => IsPaid ? LossKinds.Paid : LossKinds.Reported;

    public LossData Data { get; }

    public IReadOnlyDictionary<Period, Origin> Origins { get; }

    public IReadOnlyList<Link> Links { get; }

    /// <summary>By link, oldest origin first.</summary>
    public IReadOnlyList<List<Step>> Steps { get; }

    /// <summary>How many steps belong to no link, such as those into a short last diagonal.</summary>
    public int IrregularSteps { get; }

    public Exposure Exposure => Data.ExposureOf(Data.Origins[0]);

    public double LastLag => Links.Count > 0 ? Links[^1].To : Data.LargestLag;

    /// <summary>Months from an origin's start.</summary>
    public double Age(double lag) => Math.Round(lag + _periodMonths, 6);

    public double Lag(double age) => age - _periodMonths;

    /// <summary>The position of the link that starts at this age, or -1.</summary>
    public int LinkAt(double age) =>
        Enumerable.Range(0, Links.Count).FirstOrDefault(link => Math.Abs(Age(Links[link].From) - age) < SameAge, -1);

    public Step? StepOf(ExcludedRatio ratio) =>
        LinkAt(ratio.Age) is >= 0 and var link
            ? Steps[link].Find(step => step.Origin.Period.ToString() == ratio.Origin)
            : null;

    public double? At(Period period, DateOnly date) =>
        Origins
            .GetValueOrDefault(period)
            ?.Observations.Where(cell => cell.Date == date)
            .Select(cell => (double?)cell.Loss)
            .FirstOrDefault();

    /// <summary>The same history with other losses in some cells.</summary>
    /// <param name="triangle">The one that it was read from.</param>
    public LossHistory With(Triangle triangle, IReadOnlyDictionary<(Period, DateOnly), double> losses)
    {
        var cells = triangle.Cells.Select(cell =>
            losses.TryGetValue((cell.Period, cell.EvaluationDate), out var loss)
                ? new Cell(cell.Period, cell.EvaluationDate, cell.Values.With(Data.Field, Value.Of(loss)))
                : cell
        );
        var restated = new Triangle(triangle.Slices[0] with { Cells = [.. cells] });
        return new LossHistory(Loss, new LossData(restated, Loss, null));
    }

    public FactorJudgements Judgements(SegmentAssumptions assumptions) =>
        (IsPaid ? assumptions.Paid : assumptions.Reported) ?? new FactorJudgements();

    /// <summary>The later cells of the excluded ratios.</summary>
    public HashSet<ExcludedCell> Excluded(SegmentAssumptions assumptions) =>
        [.. (Judgements(assumptions).Exclude ?? []).Select(StepOf).OfType<Step>().Select(StepSelection.End)];
}
