import { Configuration, ImportResource } from 'roastery';
import { EnableCaching } from 'roastery/caching';
import { EnableRepositories } from 'roastery/data';

@Configuration()
@EnableCaching()
@EnableRepositories()
@ImportResource('classpath:pricing.xml')
export class Shop {}
