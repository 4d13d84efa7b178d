using Bondy.Models.Fitting;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Fits;

/// <summary>Runs a segment's fits within the limits, taking turns with other work, and remembers them.</summary>
internal sealed class BondyFits(WorkRunner runner, ReviewCache cache)
{
    // Beside a fit of both losses, those of one give only a mean and an sd, so they take fewer draws.
    private static readonly AutofitOverride Lighter = new()
    {
        Chains = 2,
        SamplesPerChain = 750,
        MaxSamplesPerChain = 1500,
        MinEss = 150,
    };

    /// <exception cref="InputException">An option is wrong, or no fit could be made.</exception>
    public async Task<Simulations> RunAsync(
        Segment segment,
        SegmentAssumptions assumptions,
        CancellationToken cancellation
    )
    {
        LossKinds[] choices = segment.Histories is [var only]
            ? [only.Kind]
            : [LossKinds.Both, LossKinds.Paid, LossKinds.Reported];
        var attempts = await Task.WhenAll(
            choices.Select(losses => Task.Run(() => TryAsync(losses, losses == choices[0]), cancellation))
        );
        var first = Array.FindIndex(attempts, attempt => attempt.Simulation is not null);
        if (first > 0)
        {
            attempts[first] = await TryAsync(choices[first], isMain: true);
        }

        if (first < 0 || attempts[first].Simulation is null)
        {
            throw attempts.Select(attempt => attempt.Fault).OfType<InputException>().Last();
        }

        var fits = new Dictionary<LossKinds, Simulation>();
        var faults = new Dictionary<LossKinds, string>();
        foreach (var (losses, (simulation, fault)) in choices.Zip(attempts))
        {
            if (simulation is not null)
            {
                fits[losses] = simulation;
            }
            else
            {
                faults[losses] = fault?.Message ?? "";
            }
        }

        return new Simulations(choices[first], fits, faults);

        async Task<Attempt> TryAsync(LossKinds losses, bool isMain)
        {
            try
            {
                return new Attempt(await SimulateAsync(segment, assumptions, losses, isMain, cancellation), null);
            }
            catch (InputException fault) when (IsOfData(fault))
            {
                return new Attempt(null, fault);
            }
        }
    }

    /// <summary>True for a fault of one segment's data, which must not stop the others.</summary>
    public static bool IsOfData(InputException fault) =>
        fault.Field == "supporting_loss"
        || fault.Code is not ("invalid_option" or "unknown_option" or "unsupported_option" or "too_large");

    /// <summary>The draws of some later cells, by the segment's main fit.</summary>
    public Task<Triangle> PredictAsync(
        Segment segment,
        SegmentAssumptions assumptions,
        LossKinds losses,
        Triangle target,
        CancellationToken cancellation
    )
    {
        var config = Config(segment, assumptions, losses, isMain: true);
        var plans = new OriginPlans(segment, assumptions);
        var key = $"cells {segment.Digest} {plans.Key} {Json.Write(config)} {Json.Write(target)}";
        return cache.GetAsync(key, MakeAsync, cells => sizeof(double) * TriangleSize.Of(cells));

        async Task<Triangle> MakeAsync()
        {
            var fit = await FitAsync(plans, config, cancellation);
            return (await runner.RunAsync(Work.Predict(fit.PlanPrediction(target: target)), cancellation)).Future;
        }
    }

    private static LossHistory HistoryOf(Segment segment, LossKinds losses) =>
        losses == LossKinds.Reported ? segment.Histories[^1] : segment.Histories[0];

    private static ModelConfig Config(Segment segment, SegmentAssumptions assumptions, LossKinds losses, bool isMain)
    {
        var history = HistoryOf(segment, losses);
        var config = assumptions.ModelConfig ?? new ModelConfig();

        // A joint fit leaves a step out of both losses or of neither.
        var excluded = (losses == LossKinds.Both ? segment.Histories : [history]).SelectMany(one =>
            one.Excluded(assumptions)
        );
        var steps = history.Data.Origins.SelectMany(origin => origin.Steps()).Select(StepSelection.End);
        return config with
        {
            Seed = assumptions.Seed,
            LineOfBusiness = assumptions.LineOfBusiness,
            LossDefinition = history.Loss,
            SupportingLoss = losses == LossKinds.Both ? segment.Reported?.Loss : null,
            Priors = losses == LossKinds.Both ? config.Priors : OfOneLoss(config.Priors),
            Exclude = [.. steps.Intersect(excluded)],
            AutofitOverride = config.AutofitOverride ?? (isMain ? null : Lighter),
        };
    }

    /// <summary>A fit of one loss has no use for the priors that tie two together, and would refuse them.</summary>
    private static Dictionary<string, PriorValue>? OfOneLoss(IReadOnlyDictionary<string, PriorValue>? priors) =>
        priors?.Where(prior => !ModelType.GeneralizedBondy.KeysOfBothLosses.Contains(prior.Key)).ToDictionary();

    private Task<Simulation> SimulateAsync(
        Segment segment,
        SegmentAssumptions assumptions,
        LossKinds losses,
        bool isMain,
        CancellationToken cancellation
    )
    {
        var config = Config(segment, assumptions, losses, isMain);
        var plans = new OriginPlans(segment, assumptions);
        var key = $"fit {segment.Digest} {plans.Key} {isMain} {Json.Write(config)}";
        return cache.GetAsync(key, MakeAsync, simulation => simulation.Bytes);

        async Task<Simulation> MakeAsync()
        {
            var plan = new SimulationPlan(
                await FitAsync(plans, config, cancellation),
                segment,
                HistoryOf(segment, losses)
            );
            var work = Work.Predict(plan.NextYear, (progress, stop) => plan.Run(isMain, progress, stop));
            return await runner.RunAsync(work, cancellation);
        }
    }

    private Task<FittedModel> FitAsync(OriginPlans plans, ModelConfig config, CancellationToken cancellation) =>
        runner.RunAsync(Work.Fit(ModelType.GeneralizedBondy.Plan(plans.InTriangle(), config)), cancellation);

    private sealed record Attempt(Simulation? Simulation, InputException? Fault);
}
