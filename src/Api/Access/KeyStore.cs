using System.Security.Cryptography;
using System.Text;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal sealed record NewKey(KeyRow Row, string Key);

/// <summary>
/// API keys, from the store and from the settings. A key is long and random, so a fast hash is enough to hide it.
/// </summary>
internal sealed class KeyStore(Database database, Settings settings)
{
    private const int ShortestKey = 16;
    private const int IdDigits = 12;
    private const int SecretDigits = 48;

    private readonly Dictionary<string, Organisation> _configured = Configured(settings);

    /// <summary>As last checked. Revoked keys count, so revoking the last one does not open the service.</summary>
    public bool Required { get; private set; }

    public async Task<bool> CheckRequiredAsync()
    {
        if (!Required && (_configured.Count > 0 || await database.ReadAsync(db => db.Keys.AnyAsync())))
        {
            Required = true;
        }

        return Required;
    }

    /// <summary>Nothing is cached, so a revoked key fails at once on every node.</summary>
    public async Task<Organisation?> FindAsync(string key)
    {
        var hash = Hash(key);
        if (_configured.TryGetValue(hash, out var configured))
        {
            return configured;
        }

        var stored = await database.ReadAsync(db =>
            db.Keys.SingleOrDefaultAsync(row => row.Hash == hash && !row.Revoked)
        );
        return stored is null ? null : new Organisation(stored.Organisation);
    }

    /// <summary>The key starts with its id, so that a leaked one can be found and revoked.</summary>
    public async Task<NewKey> CreateAsync(Organisation organisation, string? label)
    {
        var id = RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        var key = $"bondy_{id}_{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}";
        var row = new KeyRow
        {
            Id = id,
            Organisation = organisation.Name,
            Hash = Hash(key),
            Label = label is null ? "" : Names.Check(label, "label"),
        };
        await database.WriteAsync(row.Organisation, db => db.Keys.AddAsync(row).AsTask());
        return new NewKey(row, key);
    }

    public Task<List<KeyRow>> ListAsync() =>
        database.ReadAsync(db => db.Keys.OrderBy(row => row.Created).ToListAsync());

    public async Task RevokeAsync(string id)
    {
        // The id is not echoed, in case it is a whole key.
        var key = await database.ReadAsync(db => db.Keys.SingleOrDefaultAsync(row => row.Id == id))
            ?? throw new SetupException(
                $"The store in {database.Location} has no key with that id. 'bondy keys list' shows the ids."
            );
        await database.WriteAsync(key.Organisation, db =>
            db.Keys.Where(row => row.Id == id).ExecuteUpdateAsync(set => set.SetProperty(row => row.Revoked, true))
        );
    }

    private static string Hash(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private static Dictionary<string, Organisation> Configured(Settings settings)
    {
        var keys = new Dictionary<string, Organisation>();
        foreach (var (name, list) in settings.Keys)
        {
            var organisation = Organisation.Named(name);
            foreach (var key in (list ?? "").Split(',', StringSplitOptions.TrimEntries))
            {
                if (
                    key.Length < ShortestKey
                    || !key.All(letter => letter is > ' ' and <= '~')
                    || !keys.TryAdd(Hash(key), organisation)
                )
                {
                    throw new SetupException(
                        $"Each key in Bondy__Keys__{name} must be at least {ShortestKey} ASCII characters, "
                            + "with no spaces, and be given only once. 'openssl rand -hex 24' makes one."
                    );
                }
            }
        }

        return keys;
    }
}
