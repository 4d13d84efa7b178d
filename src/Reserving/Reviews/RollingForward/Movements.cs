using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.RollingForward;

/// <summary>Arithmetic on movements of ultimates and of reserves.</summary>
internal static class Movements
{
    private static readonly Movement None = new()
    {
        PreviousUltimate = 0,
        Experience = 0,
        NewOrigins = 0,
        ChangedAssumptions = 0,
        Ultimate = 0,
    };

    public static Movement New(double ultimate) => None with { NewOrigins = ultimate, Ultimate = ultimate };

    /// <summary>To leave losses out of the data is a choice, and no experience.</summary>
    public static Movement Gone(double ultimate) =>
        None with
        {
            PreviousUltimate = ultimate,
            ChangedAssumptions = -ultimate,
        };

    public static Movement Sum(IReadOnlyList<Movement> parts) =>
        new()
        {
            PreviousUltimate = parts.Sum(part => part.PreviousUltimate),
            Experience = parts.Sum(part => part.Experience),
            Restated = parts.Sum(part => part.Restated),
            NewOrigins = parts.Sum(part => part.NewOrigins),
            ChangedAssumptions = parts.Sum(part => part.ChangedAssumptions),
            Ultimate = parts.Sum(part => part.Ultimate),
        };

    /// <summary>A change in the rate is a changed assumption.</summary>
    public static Movement Converted(Movement own, double rateBefore, double rate) =>
        new()
        {
            PreviousUltimate = rateBefore * own.PreviousUltimate,
            Experience = rate * own.Experience,
            Restated = rate * own.Restated,
            NewOrigins = rate * own.NewOrigins,
            ChangedAssumptions = (rate * own.ChangedAssumptions) + ((rate - rateBefore) * own.PreviousUltimate),
            Ultimate = rate * own.Ultimate,
        };

    /// <summary>Null unless all are known.</summary>
    public static ReserveMovement? Reserves(double? opening, double? paid, double newExposure, double? closing) =>
        opening is { } before && paid is { } payments && closing is { } after
            ? new ReserveMovement(before, payments, after - before + payments - newExposure, newExposure, after)
            : null;
}
