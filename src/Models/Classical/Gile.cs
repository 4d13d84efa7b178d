using Bondy.Models.Classical;
using Bondy.Models.Data;
using MathNet.Numerics;

namespace Bondy.Models;

/// <summary>
/// Gile's Trended Generalized Bondy Development: the first factor trends from origin to origin, and B does not.
/// </summary>
public sealed class Gile
{
    // Lags this many months apart are the same lag.
    private const double LagTolerance = 0.1;
    private const int MostYears = 100;
    private const double NegligibleShare = 1e-6;

    private readonly NoticeLog _notices = new();
    private readonly LossData _data;
    private readonly double _start;
    private readonly double _step;
    private readonly double _initial;
    private readonly double _logTrend;
    private readonly double _bondy;

    private Gile(GileOptions options)
    {
        _data = options.OneSlice(_notices)
            ?? throw new InputException(
                "missing_option",
                "This method needs amounts. Give triangle_data or triangle_name.",
                "triangle_data"
            );
        var length = _data.Origins[0].Period.LengthInMonths;
        _start = MethodRules.StartAge(options.StartAgeMonths ?? length, "start_age_months") - length;
        _step = _data.CommonestStep()?.ApproximateMonths ?? 12;
        var pairs = _data
            .Origins.Select(origin =>
                (Years: Years(origin), From: At(origin, _start) ?? 0, To: At(origin, _start + _step) ?? 0)
            )
            .Where(pair => pair is { From: > 0, To: > 0 })
            .ToList();
        if (pairs.Count < 2)
        {
            throw InputException.Option(
                "start_age_months",
                $"needs two origins with positive losses at both {_start + length:0.#} and "
                    + $"{_start + length + _step:0.#} months, and there are {pairs.Count}. Choose another age."
            );
        }

        // Least squares on the amounts, with their sum preserved. The trend is sought between 1/e and e a year.
        double Initial(double logTrend) =>
            pairs.Sum(pair => pair.To) / pairs.Sum(pair => pair.From * Math.Exp(logTrend * pair.Years));
        double Squares(double logTrend)
        {
            var initial = Initial(logTrend);
            return pairs.Sum(pair => Math.Pow(pair.To - (initial * pair.From * Math.Exp(logTrend * pair.Years)), 2));
        }

        static double LogTrend(double unit) => (2 * unit) - 1;
        _logTrend = LogTrend(MethodRules.MinimumInUnitInterval(unit => Squares(LogTrend(unit))));
        if (!(Math.Abs(_logTrend) < 1))
        {
            throw new InputException(
                "no_minimum",
                "The first factors change too fast from origin to origin to fit a trend. "
                    + "Choose a later start_age_months.",
                "start_age_months"
            );
        }

        _initial = Initial(_logTrend);
        _bondy = options.BondyParameter is { } given ? MethodRules.BondyParameter(given) : FitBondy();
    }

    public static GileResult Fit(GileOptions options) => new Gile(options).Report();

    private static double? At(Origin origin, double lag) =>
        origin
            .Observations.Where(cell => Math.Abs(cell.Lag - lag) < LagTolerance)
            .Select(cell => (double?)cell.Loss)
            .FirstOrDefault();

    private double Years(Origin origin) => origin.Year - _data.Origins[0].Year;

    private double Ratio(Origin origin) => _initial * Math.Exp(_logTrend * Years(origin));

    private bool IsMature(double lag) => lag > _start - LagTolerance;

    private double Completion(double logRatio, double lag, double bondy) =>
        Math.Exp(-logRatio * Math.Pow(bondy, (lag - _start) / _step) / (1 - bondy));

    /// <summary>The B at which each origin's cells agree best on its ultimate.</summary>
    private double FitBondy()
    {
        var origins = _data
            .Origins.Select(origin =>
                (
                    LogRatio: Math.Log(Ratio(origin)),
                    Cells: origin.Observations.Where(cell => IsMature(cell.Lag)).ToList()
                )
            )
            .Where(origin => origin.Cells.Count > 1)
            .ToList();
        var best = MethodRules.MinimumInUnitInterval(bondy =>
            origins.Sum(origin =>
            {
                var ultimates = origin.Cells.ConvertAll(cell =>
                    cell.Loss / Completion(origin.LogRatio, cell.Lag, bondy)
                );
                return ultimates.Max() - ultimates.Min();
            })
        );
        if (best is not (> 0 and < 1) || !origins.Exists(origin => origin.Cells.Count > 2))
        {
            throw new InputException(
                "no_minimum",
                "No B inside (0, 1) fits best: the later ages are too few, or do not decay. "
                    + "Choose another start_age_months, or fix bondy_parameter.",
                "bondy_parameter"
            );
        }

        return best;
    }

    /// <summary>
    /// Before the start age, a geometric regression over the origins of their shares paid at that age.
    /// </summary>
    private double Completion(Origin origin, double lag)
    {
        if (IsMature(lag))
        {
            return Completion(Math.Log(Ratio(origin)), lag, _bondy);
        }

        var shares = _data
            .Origins.Where(other => IsMature(other.Latest.Lag) && other.Latest.Loss > 0 && At(other, lag) > 0)
            .Select(other => Tuple.Create(Years(other), Math.Log((At(other, lag) ?? 0) / Ultimate(other))))
            .ToList();
        if (shares.Count < 2)
        {
            throw InputException.Option(
                "start_age_months",
                $"is after origin {origin.Period}'s age, and fewer than two older origins show losses at "
                    + "that age to project it by. Choose an earlier one."
            );
        }

        var (intercept, slope) = MathNet.Numerics.LinearRegression.SimpleRegression.Fit(shares);
        return Math.Exp(intercept + (slope * Years(origin)));
    }

    private double Ultimate(Origin origin) =>
        origin.Latest.Loss > 0 ? origin.Latest.Loss / Completion(origin, origin.Latest.Lag) : origin.Latest.Loss;

    private void NoteOrigins(List<Origin> origins, DateOnly valuation)
    {
        foreach (var origin in origins.Where(origin => origin.Latest.Loss <= 0).Concat(_data.WithoutLoss))
        {
            _notices.Add(
                "stays_flat",
                "Origins with no positive latest loss get no reserve. Use Cape Cod to reserve them from their premium.",
                origin.CellAt(valuation)
            );
        }

        foreach (var origin in origins.Where(origin => Ratio(origin) < 1))
        {
            _notices.Add(
                "ratio_below_one",
                "The trend takes some origins' first factor below 1, so their losses are projected to fall.",
                origin.CellAt(origin.Latest.Date)
            );
        }
    }

    private GileResult Report()
    {
        var origins = _data.Origins.ToList();
        var valuation = _data.Latest;
        NoteOrigins(origins, valuation);
        var ultimates = origins.ConvertAll(Ultimate);
        var unpaid = origins.Select((origin, i) => ultimates[i] - origin.Latest.Loss).ToList();
        MethodRules.RequireFinite([ultimates.Sum()], "Choose a later start_age_months, or fix bondy_parameter.");
        List<double> PaidBy(int years) =>
            [
                .. origins.Select(
                    (origin, i) =>
                        origin.Latest.Loss > 0
                            ? (ultimates[i] * Completion(origin, origin.Period.Lag(valuation) + (12 * years)))
                                - origin.Latest.Loss
                            : 0
                ),
            ];
        var payments = new List<CalendarPayment>();
        var paid = 0.0;
        var negligible = (NegligibleShare * unpaid.Sum(Math.Abs)) + double.Epsilon;
        while (payments.Count < MostYears && !(unpaid.Sum() - paid).AlmostEqual(0, negligible))
        {
            var total = PaidBy(payments.Count + 1).Sum();
            payments.Add(
                new(
                    Months.After(valuation, 12 * payments.Count).AddDays(1),
                    Months.After(valuation, 12 * (payments.Count + 1)),
                    total - paid
                )
            );
            paid = total;
        }

        return new GileResult(
            _initial,
            Math.Exp(_logTrend),
            _bondy,
            origins.ConvertAll(origin => origin.Period.ToString()),
            origins.ConvertAll(Ratio),
            ultimates,
            unpaid,
            ultimates.Sum(),
            unpaid.Sum(),
            PaidBy(1),
            payments,
            unpaid.Sum() - paid,
            _notices.ToList()
        );
    }
}
