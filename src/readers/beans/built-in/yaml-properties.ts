import { PropertiesFactory } from './property-files.js';

/** Stands in for YamlPropertiesFactoryBean. The extension of a file decides its format, as everywhere. */
export class YamlPropertiesFactory extends PropertiesFactory {
  setResources(locations: unknown): void {
    this.locations = locations;
  }
}
