using System.Globalization;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>How much of one parameter goes into a log mean.</summary>
internal readonly record struct Loading(int Parameter, double Share);

/// <summary>A cell as the density sees it: a loss ratio whose log mean is a sum of loadings.</summary>
internal sealed record CrossRow(Loading[] Loadings, double Age, Outcome Outcome);

/// <summary>
/// The cells, lags and origins of a cross-classified fit. Its parameters are the level, a factor for each lag but the
/// last, and one for each origin but the first.
/// </summary>
internal sealed class CrossTable
{
    private const int MostFactors = 300;

    private readonly Training _training;
    private readonly List<double> _lags;
    private readonly OrderedDictionary<OriginKey, int> _origins = [];

    public CrossTable(Training training, NoticeLog notices)
    {
        _training = training;
        Cells = CrossCells.Select(training, notices);
        _lags = Grid(Cells, notices);
        foreach (var origin in Cells.Select(cell => cell.Origin).Distinct())
        {
            _origins.Add(Key(training.Data, origin), _origins.Count);
        }

        if (_lags.Count + _origins.Count > MostFactors)
        {
            throw new InputException(
                "too_large",
                $"MeyersCRC would fit {_lags.Count} lags and {_origins.Count} origins, and the most in all is "
                    + $"{MostFactors}. Narrow fit_window, set slice, or use a tail model.",
                "fit_window"
            );
        }

        NoteUnfitted(training.Data, notices);
    }

    public List<CrossCell> Cells { get; }

    public double FirstLag => _lags[0];

    public double LastLag => _lags[^1];

    public IEnumerable<string> LagNames =>
        _lags
            .SkipLast(1)
            .Select(lag => string.Create(CultureInfo.InvariantCulture, $"{MeyersCrcModel.LagFactor}_{lag:0.######}"));

    /// <summary>Origins are numbered from 1, slice by slice, counting those that are fitted.</summary>
    public IEnumerable<string> YearNames =>
        _origins.Values.Skip(1).Select(place => $"{MeyersCrcModel.YearFactor}_{place + 1}");

    /// <summary>The steps into fitted cells, on which a fit is checked and compared with others.</summary>
    public List<Step> Steps()
    {
        var weights = Cells.ToDictionary(cell => (cell.Origin, cell.Observation.Date), cell => cell.Weight);
        return
        [
            .. _training
                .Data.Origins.SelectMany(origin => origin.Steps())
                .Where(step =>
                    step.From.Lag >= FirstLag - Link.SameLag && weights.ContainsKey((step.Origin, step.To.Date))
                )
                .Select(step => step with { Weight = weights[(step.Origin, step.To.Date)] }),
        ];
    }

    /// <summary>The origin's place among those fitted, or null.</summary>
    public int? Place(LossData source, Origin origin) =>
        _origins.TryGetValue(Key(source, origin), out var place) ? place : null;

    public CrossRow Row(CrossCell cell)
    {
        var premium = cell.Origin.Premium;
        var outcome = new Outcome(1, cell.Observation.Loss / premium, premium, cell.Weight);
        var place = _origins[Key(_training.Data, cell.Origin)];
        return new CrossRow([.. Loadings(place, cell.Lag)], _training.Age(cell.Lag), outcome);
    }

    /// <summary>The terms of an origin's log mean loss ratio. Between two lags it is interpolated.</summary>
    public IEnumerable<Loading> Loadings(int place, double lag)
    {
        yield return new(0, 1);
        if (place > 0)
        {
            yield return new(_lags.Count - 1 + place, 1);
        }

        var upper = Math.Clamp(_lags.Count(knot => knot <= lag), 1, _lags.Count - 1);
        var lower = upper - 1;
        var share = Math.Clamp((lag - _lags[lower]) / (_lags[upper] - _lags[lower]), 0, 1);
        if (share < 1)
        {
            yield return new(1 + lower, 1 - share);
        }

        if (share > 0 && upper < _lags.Count - 1)
        {
            yield return new(1 + upper, share);
        }
    }

    /// <summary>Refuses origins that the training triangle lacks, and names those of which no cell was fitted.</summary>
    public void NoteUnfitted(LossData source, NoticeLog notices)
    {
        var trained = _training.Data.Origins.Select(origin => Key(_training.Data, origin)).ToHashSet();
        foreach (var origin in source.Origins.Where(origin => Place(source, origin) is null))
        {
            if (!trained.Contains(Key(source, origin)))
            {
                throw new InputException(
                    "beyond_fitted_origins",
                    $"MeyersCRC has no factor for origin {origin.Period}, which its training triangle lacks. "
                        + "Fit it to this triangle, or use ChainLadder."
                );
            }

            if (origin.Latest.Loss > 0)
            {
                notices.Add(
                    "origin_not_fitted",
                    "Origins with no fitted cell have no factor of their own, "
                        + "and develop from their latest loss by the lags' factors.",
                    origin.CellAt(origin.Latest.Date)
                );
            }
        }
    }

    /// <summary>The lags of the commonest step, so that a short last diagonal needs no factors of its own.</summary>
    private static List<double> Grid(List<CrossCell> cells, NoticeLog notices)
    {
        var steps = cells
            .Zip(cells.Skip(1))
            .Where(pair => ReferenceEquals(pair.First.Origin, pair.Second.Origin))
            .Select(pair => new Step(pair.First.Origin, pair.First.Observation, pair.Second.Observation))
            .ToList();
        if (steps.Count == 0)
        {
            var reasons = notices
                .ToList()
                .Where(notice => notice.Cells.Count > 0)
                .Select(notice => notice.Message + " ");
            throw new InputException(
                "no_usable_step",
                $"No origin has two cells that MeyersCRC can fit. {string.Concat(reasons)}"
                    + "Send a triangle with some positive development."
            );
        }

        var lags = Link.Grid(steps)
            .SelectMany(link => new[] { link.From, link.To })
            .Append(cells.Min(cell => cell.Lag))
            .Append(cells.Max(cell => cell.Lag));
        return [.. lags.Select(lag => Math.Round(lag, 6)).Distinct().Order()];
    }

    /// <summary>Two lone slices belong together whatever their metadata says.</summary>
    private OriginKey Key(LossData source, Origin origin)
    {
        var isPooled = _training.Data.Origins[0].Slice != _training.Data.Origins[^1].Slice;
        var isOneOfSeveral = source.Origins[0].Slice != source.Origins[^1].Slice;
        var metadata = source.Triangle.Slices[origin.Slice].Metadata.Normalised();
        var own = _training.Data.Triangle.Slices[_training.Data.Origins[0].Slice].Metadata.Normalised();
        return new OriginKey(isPooled || isOneOfSeveral ? metadata : own, origin.Period);
    }

    private readonly record struct OriginKey(Metadata Slice, Period Period);
}
