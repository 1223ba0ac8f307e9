// Standard decorators cannot sit on parameters, so these are types, which the scanner reads.

/** A part of the path, by the parameter's name or by `Name`, converted to `T`. A class or interface takes all parts. */
export type PathVariable<T, _Name extends string = string> = T;

/** A query parameter, by the parameter's name or by `Name`, converted to `T`. A class or interface takes the whole query. */
export type RequestParam<T, _Name extends string = string> = T;

/** A header, by `Name` or by the parameter's name (`userAgent` is User-Agent), converted to `T`. A class or interface takes all. */
export type RequestHeader<T, _Name extends string = string> = T;

/** The body, checked against `T`. Fields that `T` does not declare are dropped. */
export type RequestBody<T> = T;
