<beans xmlns="http://www.springframework.org/schema/beans">
  <beans profile="!happy-hour">
    <bean id="pricing" class="pricing.ListPrices"/>
  </beans>
  <beans profile="happy-hour">
    <bean id="pricing" class="pricing.Discount">
      <constructor-arg name="percent" value="${shop.discount:25}"/>
    </bean>
  </beans>
</beans>
