using System.Text.Json;

namespace Dynaloom.AspNetCore.Tests;

public sealed class PatchTests : WebTest
{
    private static readonly AuthorKey Key = AuthorKey.Of(Ada);

    private static readonly JsonSerializerOptions[] Serializers = [LibraryJson.Default.Options, JsonSerializerOptions.Web];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_patch_binds_by_the_names_and_converters_of_its_entity(int serializer)
    {
        var patch = JsonSerializer.Deserialize<Patch<Author>>("""{"KIND":"Poetry","email":null,"awards":["a"]}""", Serializers[serializer])!;

        var author = await Db.Authors.UpdateAsync(Key, patch);

        Assert.True(author is { Name: "Lovelace", Genre: Genre.Poetry, Email: null, Awards: ["a"], Version: 2 });
        Assert.Equal("""{"email":null,"kind":"Poetry","awards":["a"]}""", JsonSerializer.Serialize(patch, Serializers[serializer]));
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("""{"unknown":1}""")]
    [InlineData("""{"password":"x"}""")]
    [InlineData("""{"rating":null}""")]
    [InlineData("""{"rating":"1"}""")]
    public void JSON_that_does_not_fit_the_entity_does_not_bind(string json) =>
        Assert.All(Serializers, options => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Patch<Author>>(json, options)));

    [Theory]
    [InlineData("Id", "\"bob\"")]
    [InlineData("Version", "9")]
    [InlineData("IsAdmin", "true")]
    [InlineData("Books", "[]")]
    [InlineData("Name", "null")]
    [InlineData("Rating", "5")]
    public async Task What_a_patch_may_not_set_is_invalid_input(string property, string value)
    {
        var patch = JsonSerializer.Deserialize($$"""{"{{property}}":{{value}}}""", LibraryJson.Default.PatchAuthor)!;

        var error = await Assert.ThrowsAsync<EntityValidationException>(() => Db.Authors.UpdateAsync(Key, patch));

        Assert.Equal(property, Assert.Single(error.Errors).Path);
        Assert.Equal(1, (await Db.Authors.GetAsync(Key))!.Version);
    }

    [Fact]
    public void A_generated_patch_is_written_as_what_it_sets() =>
        Assert.Equal("""{"rating":3}""", JsonSerializer.Serialize(new AuthorPatch { Rating = 3 }, LibraryJson.Default.PatchAuthor));

    [Fact]
    public void A_patch_that_was_bound_is_written_as_an_object_too()
    {
        object patch = JsonSerializer.Deserialize<Patch<Author>>("""{"rating":3}""", JsonSerializerOptions.Web)!;

        Assert.Equal("""{"rating":3}""", JsonSerializer.Serialize(patch, JsonSerializerOptions.Web));
    }

    [Fact]
    public void A_context_without_the_entity_says_to_list_it() => Assert.Contains(
        "List that type in the JsonSerializerContext",
        Assert.Throws<InvalidOperationException>(() => JsonSerializer.Deserialize("""{"number":1}""", LibraryJson.Default.PatchSale)).Message);
}
