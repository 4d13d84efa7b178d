namespace Bondy.Reserving.Reviews.Data;

/// <summary>Which of a segment's losses something rests on.</summary>
[Flags]
internal enum LossKinds
{
    None = 0,
    Paid = 1,
    Reported = 2,
    Both = Paid | Reported,
}

internal static class LossKindNames
{
    /// <summary>Such as paid, as in a method's name and in the assumptions.</summary>
    public static string Word(this LossKinds losses) => losses.ToString().ToLowerInvariant();
}
