namespace Bondy.Tests.Faults;

public class KillTests
{
    [Fact]
    public async Task Accepted_work_finishes_after_a_kill()
    {
        using var store = new TestStore();
        var accepted = new List<Answer>();
        using (var first = new ServiceProcess(store.Arguments))
        {
            using var api = await first.ConnectAsync();
            var (_, triangle) = await api.UploadAsync();
            for (var i = 0; i < 6; i++)
            {
                accepted.Add(await api.StartFitAsync(triangle, """{"autofit_override": {"thin": 20}}"""));
            }

            Assert.Equal("PENDING", (await api.EndAsync(accepted[^1], 0)).Text("status"));
        }

        using var second = new ServiceProcess(store.Arguments);
        using var again = await second.ConnectAsync();
        foreach (var started in accepted)
        {
            await again.SucceedAsync(started);
        }
    }
}
