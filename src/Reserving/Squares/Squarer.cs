using Bondy.Models.Predicting;
using Bondy.Reserving.Compute;

namespace Bondy.Reserving.Squares;

/// <summary>Fits, predicts and summarises in one go, within the limits and taking turns with queued tasks.</summary>
internal sealed class Squarer(WorkRunner runner)
{
    private const string DefaultBody = "ChainLadder";

    /// <summary>The result's memory stays reserved until the caller's scope ends.</summary>
    public async Task<Square> RunAsync(
        Triangle triangle,
        Triangle? target,
        SquareRequest request,
        CancellationToken cancellation
    )
    {
        runner.Limits.Check(triangle);
        var quantiles = ReserveSummary.CheckQuantiles(request.Quantiles);
        request.PredictConfig?.Validate();

        var parts = Book.Split(triangle, request, target);
        var fits = await FitAsync(parts, WithSeed(request), cancellation);
        var projections = fits.ConvertAll(fit => Naming(fit.Part, () => PlanProjection(fit, request)));
        var keepDraws = request.CellValues == CellValues.Draws;
        var size = projections.Sum(projection => projection.Size(keepDraws));
        if (parts.Count > 1)
        {
            runner.Limits.CheckSlices(size);
        }

        // One reservation for all: to wait for more while holding some could deadlock.
        var work = new Work<Square>(Project)
        {
            IsLong = projections.Exists(Processors.IsLong),
            Numbers = size,
            KeepsMemory = true,
        };
        return await runner.RunAsync(work, cancellation);

        Square Project(IProgress<double> progress, CancellationToken stop)
        {
            var squared = new List<SquaredPart>();
            foreach (var (fit, projection) in fits.Zip(projections))
            {
                var prediction = Naming(fit.Part, () => projection.Run(keepDraws, progress, stop));
                if (target is not null && fit.Part.Target is null)
                {
                    // None of its cells was asked for, but its reserve is part of the book's.
                    prediction = prediction with { Future = prediction.Future.Where(_ => false) };
                }

                var summary = ReserveSummary.Of(prediction.Reserves, quantiles, stop);
                var square = new Square(fit.Main.Report, prediction, summary)
                {
                    Model = fit.Main,
                    BodyFit = fit.Body?.Report,
                };
                squared.Add(new SquaredPart(fit.Part, square));
            }

            return parts[0].Triangle == triangle ? squared[0].Square : BookTotals.Of(squared, quantiles, stop);
        }
    }

    private PredictionPlan PlanProjection(PartFit fit, SquareRequest request)
    {
        var config = request.PredictConfig ?? new PredictConfig();
        var plan = fit.Body is null
            ? fit.Main.PlanPrediction(null, config, fit.Part.Target)
            : fit.Main.PlanAfter(new BodyModel(fit.Body, request.AttachmentLag ?? 0), config);
        runner.Limits.Check(plan, request.CellValues == CellValues.Draws);
        return plan;
    }

    /// <summary>Every slice has the same seed, so that the one reported repeats the whole answer.</summary>
    private static SquareRequest WithSeed(SquareRequest request)
    {
        var config = request.ModelConfig ?? new ModelConfig();
        return request with { ModelConfig = config with { Seed = config.Seed ?? Random.Shared.Next() } };
    }

    /// <summary>Says which slice was refused, when the fault can be that slice's own.</summary>
    private static T Naming<T>(BookPart part, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault) when (part.Label.Length > 0)
        {
            var advice = fault.Code is "no_usable_step" or "missing_field"
                ? " Or, if other slices have what it lacks, set pool to true."
                : "";
            throw new InputException(
                fault.Code,
                $"In the slice {InputException.Quote(part.Label)}: {fault.Message}{advice}",
                fault.Field
            );
        }
    }

    private static FitPlan? PlanBody(Triangle triangle, SquareRequest request, long seed)
    {
        if (request is { AttachmentLag: null, BodyModelType: null, BodyModelConfig: null })
        {
            return null;
        }

        if (
            request.AttachmentLag is not (> 0 and <= Limits.LongestHorizon)
            || request.PredictConfig?.TargetTriangle is not null
        )
        {
            throw InputException.Option(
                "attachment_lag",
                $"must be given with a body model, above 0 and at most {Limits.LongestHorizon} months, such as 84, "
                    + "and without target_triangle."
            );
        }

        var type = ModelType.Named(request.BodyModelType ?? DefaultBody, ModelClass.Development, "body_model_type");
        var main = request.ModelConfig;
        var own = request.BodyModelConfig ?? new ModelConfig();
        var mainLosses = main?.LossDefinition ?? LossDefinition.Paid;
        if (own.Slice is not null || (own.LossDefinition ?? mainLosses) != mainLosses)
        {
            throw InputException.Option(
                "body_model_config",
                "takes its loss_definition and slice from model_config. Set them there."
            );
        }

        var config = own with
        {
            LossDefinition = main?.LossDefinition,
            Slice = main?.Slice,

            // Another seed, so that the two samplers do not share their random numbers.
            Seed = own.Seed ?? (seed ^ 1),
            AutofitOverride = own.AutofitOverride ?? (type.Defaults is SampledOptions ? main?.AutofitOverride : null),
        };
        return type.Plan(triangle, config);
    }

    /// <summary>Every part is planned first, so that whatever can be refused is refused before any sampling.</summary>
    private async Task<List<PartFit>> FitAsync(
        IReadOnlyList<BookPart> parts,
        SquareRequest request,
        CancellationToken cancellation
    )
    {
        var type = ModelType.Named(request.ModelType);
        var plans = parts.Select(part => Naming(part, () => Plan(part))).ToList();
        if (plans.Count > 1)
        {
            runner.Limits.CheckSlices(plans.Sum(plan => plan.Main.Size + (plan.Body?.Size ?? 0)));
        }

        var fits = new List<PartFit>();
        foreach (var plan in plans)
        {
            var main = await FitAsync(plan.Part, plan.Main, cancellation);
            var body = plan.Body is null ? null : await FitAsync(plan.Part, plan.Body, cancellation);
            fits.Add(new PartFit(plan.Part, main, body));
        }

        return fits;

        PartPlan Plan(BookPart part)
        {
            var own = Book.RequestFor(part, parts, request);
            var main = type.Plan(part.Triangle, own.ModelConfig);
            return new PartPlan(part, main, PlanBody(part.Triangle, own, main.Seed));
        }
    }

    private Task<FittedModel> FitAsync(BookPart part, FitPlan plan, CancellationToken cancellation)
    {
        var work = Work.Fit(plan) with { Run = (progress, stop) => Naming(part, () => plan.Run(progress, stop)) };
        return runner.RunAsync(work, cancellation);
    }

    private sealed record PartPlan(BookPart Part, FitPlan Main, FitPlan? Body);

    private sealed record PartFit(BookPart Part, FittedModel Main, FittedModel? Body);
}
