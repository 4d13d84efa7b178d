using Bondy.Models.Data;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

internal sealed record PairedCell(Origin Origin, Observation Cell);

/// <summary>Finds, for an origin of one loss, the same origin in another loss of the same triangle.</summary>
/// <param name="other">Null when the triangle lacks that loss.</param>
internal sealed class PairedOrigins(LossData? other)
{
    private readonly Dictionary<(int Slice, Period Period), Origin> _origins = other?.Origins.ToDictionary(origin =>
        (origin.Slice, origin.Period)
    ) ?? [];

    public Origin? Of(Origin origin) => _origins.GetValueOrDefault((origin.Slice, origin.Period));

    public PairedCell? At(Origin origin, DateOnly date) =>
        Of(origin) is { } pair
            ? pair
                .Observations.Where(cell => cell.Date == date)
                .Select(cell => new PairedCell(pair, cell))
                .FirstOrDefault()
            : null;
}
