namespace Bondy.Api;

/// <summary>Squares the sample before the service listens, so that the first real fit does not wait for the compiler.</summary>
internal sealed class WarmUp : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var few = new AutofitOverride { SamplesPerChain = 100, MaxSamplesPerChain = 100 };
        var fit = ModelType.GeneralizedBondy.Fit(Samples.Triangle, new ModelConfig { Seed = 1, LineOfBusiness = IndustryPriors.Pooled, AutofitOverride = few }, cancellationToken);
        Json.Write(fit.Report);
        Json.Write(ReserveSummary.Of(fit.Predict().Reserves, null, cancellationToken));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
