using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>Adds to each loss its expected increment, with noise of either sign that may come in jumps.</summary>
internal sealed class TwoSpeedStepper : Stepper
{
    // Origins share their stretches. Daily cells can have thousands, so the memory is bounded.
    private const int MostCachedStretches = 256;

    private readonly TwoSpeedDevelopment _development;
    private readonly Leg _leg;
    private readonly Projection _projection;
    private readonly DrawBlock _block;
    private readonly FutureTerms _future;
    private readonly FactorStepper _early;
    private readonly Dictionary<Stretch, StretchDraws> _stretches = [];
    private readonly Dictionary<Stretch, double[]> _shares = [];
    private readonly Dictionary<double, double[]> _logsToUltimate = [];
    private readonly Dictionary<double, double[]> _sharesToCome = [];
    private readonly OriginTerms?[] _origins;
    private readonly double[] _shared;
    private readonly double[] _levels;
    private readonly double[] _volumes;
    private readonly double[] _starts;
    private readonly ZeroInflatedNigBlock _changes;
    private readonly double _size;

    public TwoSpeedStepper(TwoSpeedDevelopment development, Leg leg, Projection projection, DrawBlock block)
    {
        _development = development;
        _leg = leg;
        _projection = projection;
        _block = block;
        _future = new FutureTerms(leg, projection, block) { ShockDecay = development.Setting.Version.ShockDecay };
        _early = new FactorStepper(development, leg, projection, block);
        _origins = new OriginTerms?[projection.Starts.Count];
        _shared = new double[block.Count];
        _levels = new double[block.Count];
        _volumes = new double[block.Count];
        _starts = new double[block.Count];
        _changes = new ZeroInflatedNigBlock(block.Of(development.Shapes));
        _size = development.Setting.Expected.Size;
        AddNormals(_shared, development.Priors[TwoSpeedKeys.SharedNoise], leg.Streams.SharedNoise(block.Index));
        AddNormals(_levels, development.Priors[TwoSpeedKeys.SparseLevel], leg.Streams.SparseLevel(block.Index));
        var sparsity = projection.Starts[0].Sparsity;
        TensorPrimitives.Multiply(_levels, sparsity, _levels);
        AddNormals(_levels, leg.Source.RestatementError, leg.Streams.Restatement(block.Index));
        Elementary.Exp(_levels);
    }

    public override bool IsNoisy => _projection.HasProcessRisk;

    private bool DriftScalesPayments => _development.Setting.Version.DriftScalesPayments;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Means(Move move, ReadOnlySpan<double> current, Span<double> means)
    {
        if (move.Early is not null)
        {
            _early.Means(move, current, means);
            return;
        }

        var stretch = Draws(move.Stretch);
        var origin = Terms(move.Path);
        TensorPrimitives.Multiply<double>(stretch.LogFactors, origin.Trends, means);
        _future.Apply(move, origin.StartLag, means, stretch.Shares);
        Elementary.Exp(means);
        TensorPrimitives.Add(current, origin.VolumeOffsets, _volumes);
        TensorPrimitives.Max<double>(_volumes, origin.LeastVolumes, _volumes);

        var chances = _changes.Chances;
        TensorPrimitives.Multiply<double>(stretch.Noise.Counts, _volumes, chances);
        _changes.CountsToChances(1 / _size, _development.Setting.FewestJumps);
        TensorPrimitives.Multiply<double>(stretch.Noise.Variances, _volumes, _changes.Variances);
        TensorPrimitives.Multiply(_changes.Variances, _size, _changes.Variances);

        var largest = _development.Setting.Version.LargestSystemicShare;
        var changes = _changes.Means;
        var deviations = stretch.Noise.Deviations;
        var offsets = origin.Offsets;
        var systemicErrors = origin.SystemicErrors;
        for (var i = 0; i < current.Length; i++)
        {
            var developing = double.MaxNative(current[i] + offsets[i], 0);
            var systemic = systemicErrors[i] * deviations[i] * chances[i] * (1 / largest);
            var held = largest * systemic / Math.Sqrt(1 + (systemic * systemic));
            changes[i] = (developing * (means[i] - 1)) + (held * _volumes[i]);
            means[i] = current[i] + changes[i];
        }

        current.CopyTo(_starts);
    }

    /// <summary>Call straight after <see cref="Means"/>.</summary>
    public override void Variances(
        Move move,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> means,
        Span<double> variances
    )
    {
        if (move.Early is not null)
        {
            _early.Variances(move, current, means, variances);
            return;
        }

        _changes.WholeVariances(variances);
    }

    public override void AddNoise(Move move, Span<double> means, Span<double> variances, RandomSource random)
    {
        if (move.Early is not null)
        {
            _early.AddNoise(move, means, variances, random);
            return;
        }

        TensorPrimitives.Add(_starts, _changes.Draw(random), means);
    }

    /// <summary>A loss that is already negative may go either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Limit(Move move, ReadOnlySpan<double> current, Span<double> next, double minimumRatio)
    {
        for (var i = 0; i < current.Length; i++)
        {
            var least = minimumRatio * current[i];
            next[i] = next[i] < least && current[i] >= 0 ? least : next[i];
        }
    }

    public override double? Floor(Move move) => move.Early is null ? null : 0;

    public void FactorsToUltimate(int path, double lag, Span<double> factors)
    {
        var logs = LogsToUltimate(lag);
        TensorPrimitives.Multiply<double>(logs, Terms(path).Trends, factors);
        if (DriftScalesPayments)
        {
            TensorPrimitives.MultiplyAdd<double>(SharesToCome(lag), _future.Level - 1, factors, factors);
        }
        else
        {
            TensorPrimitives.Multiply(factors, _future.Level, factors);
        }

        Elementary.Exp(factors);
    }

    /// <summary>Where a path's losses at a lag lead, with no more noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExpectedUltimates(int path, double lag, ReadOnlySpan<double> current, Span<double> ultimates)
    {
        FactorsToUltimate(path, lag, ultimates);
        var offsets = Terms(path).Offsets;
        for (var i = 0; i < current.Length; i++)
        {
            ultimates[i] = current[i] + (double.MaxNative(current[i] + offsets[i], 0) * (ultimates[i] - 1));
        }
    }

    public double[] ShareOfRest(Stretch stretch) =>
        Cached(_shares, stretch with { OriginYear = 0 }, key =>
            _development.ShareOfRest(key, _block.First, _block.Count)
        );

    private static TValue Cached<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key, Func<TKey, TValue> make)
        where TKey : notnull
    {
        if (!cache.TryGetValue(key, out var value))
        {
            if (cache.Count == MostCachedStretches)
            {
                cache.Clear();
            }

            value = make(key);
            cache[key] = value;
        }

        return value;
    }

    private StretchDraws Draws(Stretch stretch) => Cached(_stretches, stretch with { OriginYear = 0 }, key =>
        {
            double[]? shares = DriftScalesPayments
                ? [.. SharesToCome(key.FromLag).Zip(SharesToCome(key.ToLag), (before, after) => before - after)]
                : null;
            return new StretchDraws(LogFactors(key), shares, _development.Noise.Over(key, _block.First, _block.Count));
        });

    private double[] SharesToCome(double lag) =>
        Cached(_sharesToCome, lag, from => Array.ConvertAll(LogsToUltimate(from), TwoSpeedDevelopment.ShareToCome));

    private double[] LogsToUltimate(double lag) =>
        Cached(_logsToUltimate, lag, from =>
            double.IsFinite(from) ? LogFactors(new Stretch(0, from, double.PositiveInfinity)) : new double[_block.Count]
        );

    private double[] LogFactors(Stretch stretch)
    {
        var logs = new double[_block.Count];
        _development.SharedLogFactors(stretch, _block.First, logs);
        return logs;
    }

    private OriginTerms Terms(int path) => _origins[path] ??= Describe(path);

    private OriginTerms Describe(int path)
    {
        var origin = _projection.Origins[path];
        var latest = origin.LatestKnown;
        var start = _projection.Starts[path];
        var loss = start.Reached ?? latest.Loss;
        var own = Math.Max(loss, 0);

        // A young origin's weight is in its offset already.
        var developing = start.IsYoung ? loss + start.Offset : own;
        var shortfall = start.Offset == 0 || start.IsYoung ? 0 : start.Shortfall;
        var volume = (own + start.Expected) / 2;
        var leastVolume = Math.Max(start.Expected / 2, _development.Setting.Version.LeastVolume * _size);
        var terms = new OriginTerms(latest.Lag, _shared);
        _development.Trends(origin.Year, _block.First, terms.Trends);
        var weights = _block.Of(_development.PremiumWeights);
        for (var i = 0; i < weights.Length; i++)
        {
            terms.Offsets[i] = (_levels[i] * (developing + (weights[i] * shortfall))) - loss;
            terms.VolumeOffsets[i] = (_levels[i] * volume) - loss;
            terms.LeastVolumes[i] = _levels[i] * leastVolume;
        }

        var originNoise = _development.Priors[TwoSpeedKeys.OriginNoise];
        AddNormals(terms.SystemicErrors, originNoise, _leg.Streams.OriginNoise(_block.Index, origin));
        return terms;
    }

    private void AddNormals(double[] values, double scale, RandomSource random)
    {
        for (var i = 0; IsNoisy && scale > 0 && i < values.Length; i++)
        {
            values[i] += scale * random.NextNormal();
        }
    }

    private sealed record StretchDraws(double[] LogFactors, double[]? Shares, StretchNoise Noise);

    private sealed class OriginTerms(double startLag, double[] sharedErrors)
    {
        public double StartLag => startLag;

        public double[] Trends { get; } = new double[sharedErrors.Length];

        /// <summary>Added to the loss to get the amount that develops.</summary>
        public double[] Offsets { get; } = new double[sharedErrors.Length];

        /// <summary>Added to the loss to get its volume.</summary>
        public double[] VolumeOffsets { get; } = new double[sharedErrors.Length];

        public double[] LeastVolumes { get; } = new double[sharedErrors.Length];

        /// <summary>The error that all of its future steps share, in their standard deviations.</summary>
        public double[] SystemicErrors { get; } = [.. sharedErrors];
    }
}
