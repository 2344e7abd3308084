using Amazon.DynamoDBv2.Model;

namespace Dynaloom.AwsSdk;

/// <summary>Adds expressions to the SDK's reads. Each changes and returns the request, and keeps the expressions and placeholders that it has.</summary>
public static class ReadRequestExtensions
{
    /// <summary>Adds tests to the key condition. See <see cref="ExpressionBuilder.RenderKeyCondition"/>.</summary>
    public static QueryRequest WithKeyCondition(this QueryRequest request, Condition condition)
    {
        (request.KeyConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) = Placeholders.Merge(
            request.ExpressionAttributeNames,
            request.ExpressionAttributeValues,
            builder => builder.RenderKeyCondition(condition, request.KeyConditionExpression));
        return request;
    }

    /// <summary>Adds a filter that results must also match.</summary>
    public static QueryRequest WithFilter(this QueryRequest request, Condition filter)
    {
        (request.FilterExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) =
            Placeholders.And(request.FilterExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues, filter);
        return request;
    }

    /// <inheritdoc cref="WithFilter(QueryRequest, Condition)"/>
    public static ScanRequest WithFilter(this ScanRequest request, Condition filter)
    {
        (request.FilterExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) =
            Placeholders.And(request.FilterExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues, filter);
        return request;
    }

    /// <summary>Adds fields to the projection.</summary>
    public static QueryRequest WithProjection(this QueryRequest request, params IEnumerable<Field> fields)
    {
        (request.ProjectionExpression, request.ExpressionAttributeNames) =
            Placeholders.Project(request.ProjectionExpression, request.ExpressionAttributeNames, fields);
        return request;
    }

    /// <inheritdoc cref="WithProjection(QueryRequest, IEnumerable{Field})"/>
    public static ScanRequest WithProjection(this ScanRequest request, params IEnumerable<Field> fields)
    {
        (request.ProjectionExpression, request.ExpressionAttributeNames) =
            Placeholders.Project(request.ProjectionExpression, request.ExpressionAttributeNames, fields);
        return request;
    }

    /// <inheritdoc cref="WithProjection(QueryRequest, IEnumerable{Field})"/>
    public static GetItemRequest WithProjection(this GetItemRequest request, params IEnumerable<Field> fields)
    {
        (request.ProjectionExpression, request.ExpressionAttributeNames) =
            Placeholders.Project(request.ProjectionExpression, request.ExpressionAttributeNames, fields);
        return request;
    }
}
