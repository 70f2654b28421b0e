export const isJsonType = (mediaType: string): boolean => /[/+]json\b/i.test(mediaType);
export const isTextType = (mediaType: string): boolean => isJsonType(mediaType) || /^text\/|[/+]xml\b/i.test(mediaType);
