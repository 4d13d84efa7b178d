using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Bondy.Api;

/// <summary>
/// A roll-forward keeps its previous review in blobs, and fits gain a projection version for periods that are not over.
/// No table changes. The entry keeps out an older release, which would predict those fits by its own rules.
/// </summary>
[DbContext(typeof(BondyContext))]
[Migration("00000000000007_Format7")]
internal sealed class Format7 : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) { }
}
