openapi: 3.1.0
info:
  title: Users
  version: 1.0.0
paths:
  /users/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      responses:
        '200':
          description: The user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/User' }
        '404':
          description: There is no such user.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Problem' }
    delete:
      responses:
        '204':
          description: The user is gone.
components:
  schemas:
    User:
      type: object
      required: [name]
      properties:
        name: { type: string }
    Problem:
      type: object
      required: [detail]
      properties:
        detail: { type: string }
