using Amazon.DynamoDBv2.Model;

namespace Dynaloom.AwsSdk;

/// <summary>Adds expressions to the SDK's writes. Each changes and returns the request, and keeps the expressions and placeholders that it has.</summary>
public static class WriteRequestExtensions
{
    /// <summary>Adds a condition that must also hold.</summary>
    public static PutItemRequest WithCondition(this PutItemRequest request, Condition condition)
    {
        (request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) =
            Placeholders.And(request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues, condition);
        return request;
    }

    /// <inheritdoc cref="WithCondition(PutItemRequest, Condition)"/>
    public static UpdateItemRequest WithCondition(this UpdateItemRequest request, Condition condition)
    {
        (request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) =
            Placeholders.And(request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues, condition);
        return request;
    }

    /// <inheritdoc cref="WithCondition(PutItemRequest, Condition)"/>
    public static DeleteItemRequest WithCondition(this DeleteItemRequest request, Condition condition)
    {
        (request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) =
            Placeholders.And(request.ConditionExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues, condition);
        return request;
    }

    /// <summary>Adds changes to untyped attributes. No model's rules apply.</summary>
    public static UpdateItemRequest WithUpdate(this UpdateItemRequest request, Action<DocumentUpdate> change)
    {
        (request.UpdateExpression, request.ExpressionAttributeNames, request.ExpressionAttributeValues) = Placeholders.Merge(
            request.ExpressionAttributeNames, request.ExpressionAttributeValues, builder => builder.RenderUpdate(change, request.UpdateExpression));
        return request;
    }

    /// <summary>Adds the changes and the condition of a set's <c>Update</c>. The request's table and key must be that update's.</summary>
    /// <exception cref="ForbiddenPlanException">The update must read its item first, which no expression can do.</exception>
    public static UpdateItemRequest WithUpdate(this UpdateItemRequest request, WriteOperation update)
    {
        ((request.UpdateExpression, request.ConditionExpression), request.ExpressionAttributeNames, request.ExpressionAttributeValues) = Placeholders.Merge(
            request.ExpressionAttributeNames,
            request.ExpressionAttributeValues,
            builder => builder.RenderUpdate(update, request.UpdateExpression, request.ConditionExpression));
        return request;
    }
}
