using Dynaloom;

namespace TodoApi;

/// <summary>Answers the errors that a request can cause. Exceptions' messages name stored keys, so they stay inside.</summary>
internal static class Problems
{
    public static async ValueTask<object?> TranslateAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (DynamoException error) when (For(error) is { } problem)
        {
            return problem;
        }
    }

    private static IResult? For(DynamoException error) => error switch
    {
        EntityValidationException invalid => Results.ValidationProblem(invalid.ToDictionary()),
        ItemNotFoundException => Results.NotFound(),
        VersionConflictException => Results.Problem("The todo has changed. Read it again.", statusCode: StatusCodes.Status412PreconditionFailed),
        InvalidCursorException => Results.Problem("The cursor is not one of this list's.", statusCode: StatusCodes.Status400BadRequest),
        InvalidItemException => Results.Problem("A name or a value is too long to store.", statusCode: StatusCodes.Status400BadRequest),
        _ => null,
    };
}
