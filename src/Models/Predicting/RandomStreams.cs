using Bondy.Models.Data;

namespace Bondy.Models.Predicting;

/// <summary>
/// The random streams of a prediction. Each step of each block of draws has its own, so a cell's draws depend neither
/// on the thread count nor on the horizon. The keys are part of the stored format: they fix what a stored fit predicts.
/// </summary>
internal sealed class RandomStreams(FittedModel fit, LossData source, bool isSupporting = false)
{
    private readonly long _seed = fit.Training.SeedFor(source);

    private enum Use
    {
        Resampling = -2,
        Noise = -3,
        Drift = -4,
        Shock = -5,
        Bridge = -6,
        ResumedNoise = -7,
        SharedNoise = -8,
        OriginNoise = -9,
        SparseLevel = -10,
        SupportingNoise = -11,
        SupportingResumedNoise = -12,
        SupportingBridge = -13,
        Occurrence = -14,
        Restatement = -15,
    }

    /// <summary>A supporting loss's streams. Its steps have their own noise, and it shares all the rest.</summary>
    public RandomStreams Beside() => new(fit, source, isSupporting: true);

    public RandomSource Resampling() => new(_seed, (long)Use.Resampling);

    public RandomSource Drift(int block, DateOnly date) => new(_seed, (long)Use.Drift, block, date.DayNumber);

    public RandomSource Shock(int block) => new(_seed, (long)Use.Shock, block);

    public RandomSource SharedNoise(int block) => new(_seed, (long)Use.SharedNoise, block);

    public RandomSource SparseLevel(int block) => new(_seed, (long)Use.SparseLevel, block);

    public RandomSource Restatement(int block) => new(_seed, (long)Use.Restatement, block);

    public RandomSource OriginNoise(int block, Origin origin) => ForCell(Use.OriginNoise, block, origin, 0);

    public RandomSource Occurrence(Origin origin) => ForCell(Use.Occurrence, 0, origin, 0);

    /// <summary>A cell inside a step holds a share of that step's noise, so the rest needs new noise.</summary>
    public RandomSource Noise(int block, Origin origin, Move move)
    {
        // A young origin's level is in doubt for both of its losses at once.
        var use = (isSupporting && move.Early is not { IsYoung: true }, move.Resumed) switch
        {
            (false, false) => Use.Noise,
            (false, true) => Use.ResumedNoise,
            (true, false) => Use.SupportingNoise,
            (true, true) => Use.SupportingResumedNoise,
        };
        return ForCell(use, block, origin, move.Stretch.ToLag);
    }

    public RandomSource Bridge(int block, Origin origin, Stop stop) =>
        ForCell(isSupporting ? Use.SupportingBridge : Use.Bridge, block, origin, stop.Lag);

    private RandomSource ForCell(Use use, int block, Origin origin, double lag)
    {
        // Counting among the slices in use, a slice gets the same numbers whether it is sent alone or selected.
        var slice = fit.Training.IsFirstProjection ? origin.Slice : source.Slices.Count(other => other < origin.Slice);
        var lagKey = double.IsFinite(lag) ? (long)Math.Round(lag * 1000) : long.MaxValue;
        var period = origin.Period;
        return new RandomSource(_seed, (long)use, block, slice, period.Start.DayNumber, period.End.DayNumber, lagKey);
    }
}
