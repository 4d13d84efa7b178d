using System.Text.Json;

namespace Bondy.Reserving.Reviews.Contracts;

internal static class Methods
{
    public static IReadOnlyList<Method> All { get; } = Enum.GetValues<Method>();

    /// <summary>As in JSON, such as paid_chain_ladder.</summary>
    public static string Name(this Method method) => JsonNamingPolicy.SnakeCaseLower.ConvertName(method.ToString());

    public static Method? Named(string name) => All.Cast<Method?>().FirstOrDefault(method => method?.Name() == name);

    public static string Title(this Method method) =>
        method switch
        {
            Method.PaidChainLadder => "Paid chain ladder",
            Method.ReportedChainLadder => "Reported chain ladder",
            Method.PaidBornhuetterFerguson => "Paid Bornhuetter-Ferguson",
            Method.ReportedBornhuetterFerguson => "Reported Bornhuetter-Ferguson",
            Method.PaidBenktander => "Paid Benktander",
            Method.ReportedBenktander => "Reported Benktander",
            Method.PaidCapeCod => "Paid Cape Cod",
            Method.ReportedCapeCod => "Reported Cape Cod",
            Method.PaidBootstrap => "Paid bootstrap",
            Method.BondyPaid => "Bondy on paid",
            Method.BondyReported => "Bondy on reported",
            _ => "Bondy on both",
        };
}
